// The program of each worker thread. It is built into a file of its own, and imports little so as to start quickly.
import { HTTP_TASKS } from '../http/thread-tasks';
import { serveTasks } from '../workers/serve-tasks';
import { TASKS } from './tasks';

serveTasks({ ...TASKS, ...HTTP_TASKS });
