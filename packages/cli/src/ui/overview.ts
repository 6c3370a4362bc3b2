import type { DatasetSummary } from '@snapset/core';
import { count } from '../text';
import { type Address, type DatasetRow, type Overview, OWN_DATASET, WORKER_STATES } from './api';
import { pageOf } from './paging';
import { search } from './search';

const DATASET_ROWS = 25;

/** `datasets` are in the order in which they are shown. */
export function overviewOf(datasets: DatasetSummary[], address: Address): Overview {
  const rows = datasets.map(rowOf);
  const inTrouble = rows.filter(({ troubles }) => troubles.length > 0);
  const workers = { failing: 0, stale: 0, behind: 0, current: 0, stopped: 0 };
  for (const row of rows) for (const state of WORKER_STATES) workers[state] += row.workers?.[state] ?? 0;
  const matching = search(address.show === 'trouble' ? inTrouble : rows, address.search, (row) => [
    row.owner,
    row.problem?.code,
    ...row.troubles.map(({ text }) => text),
    ...row.notes,
  ]);
  return {
    total: rows.length,
    inTrouble: inTrouble.length,
    workers,
    datasets: pageOf(matching, address, 'datasets', DATASET_ROWS),
  };
}

function rowOf(dataset: DatasetSummary): DatasetRow {
  const { url, name, owner, channel, version, publishedAt, bytes, channels, workers, mirrorOf, error } = dataset;
  const { failing = 0, stale = 0, behind = 0 } = workers ?? {};
  const texts = {
    unreadable: 'unreadable',
    overdue: 'overdue',
    rollout_failed: 'rollout failed',
    rollout_stalled: 'rollout stalled',
    workers_failing: `${count(failing, 'worker')} failing`,
    workers_unknown: 'reports denied',
    workers_stale: `${count(stale, 'worker')} stale`,
  };
  const notes = [
    channels.some(({ rollout }) => rollout === 'running') && 'rolling out',
    channels.some(({ pinned }) => pinned) && 'pinned',
    channels.some(({ scheduled }) => scheduled) && 'scheduled',
    behind > 0 && `${count(behind, 'worker')} behind`,
    !error && channels.length === 0 && 'no channels',
    mirrorOf !== undefined && 'mirror',
  ];
  return {
    path: name || OWN_DATASET,
    name: name || url,
    ...{ owner, channel, version, publishedAt, bytes, workers },
    troubles: dataset.problems.map((problem) => ({ text: texts[problem], isSevere: problem !== 'workers_stale' })),
    notes: notes.filter((note) => note !== false),
    problem: error,
  };
}
