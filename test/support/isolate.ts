import { isolateEnvironment } from '../services/credentials';
import { pointAt } from './endpoints';

isolateEnvironment();
if (process.env.TEST_ENDPOINTS) pointAt({});
