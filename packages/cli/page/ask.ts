import { useEffect, useState } from 'preact/hooks';
import type { Problem } from '../src/ui/api';

const SERVER_GONE: Problem = {
  code: 'gone',
  message: 'snapset ui does not answer',
  hint: 'Start it again; this page goes on trying.',
};

export interface Answer<T> {
  /** The last good one. */
  value?: T;
  problem?: Problem;
  /** The value is for an earlier question. */
  isOutdated: boolean;
}

/** Asks the server, and again `everyMs` after each answer for as long as the page is visible. */
export function useAnswer<T>(
  path: string,
  query: Record<string, string | undefined> = {},
  everyMs?: number,
): Answer<T> {
  const given = Object.entries(query).filter((pair): pair is [string, string] => Boolean(pair[1]));
  const url = `api/${path}?${new URLSearchParams(given)}`;
  const [answer, setAnswer] = useState<{ url?: string; value?: T; problem?: Problem }>({});
  useEffect(() => {
    const controller = new AbortController();
    let timer: number | undefined;
    const ask = async (isFirst = false): Promise<void> => {
      const news = isFirst || !document.hidden ? await fetchAnswer<T>(url, controller.signal) : undefined;
      if (controller.signal.aborted) return;
      if (news) setAnswer(({ value }) => ({ url, value, ...news }));
      if (everyMs !== undefined) timer = window.setTimeout(ask, everyMs);
    };
    void ask(true);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [url, everyMs]);
  return { ...answer, isOutdated: answer.url !== url };
}

async function fetchAnswer<T>(url: string, signal: AbortSignal): Promise<{ value: T } | { problem: Problem }> {
  try {
    const response = await fetch(url, { signal });
    return response.ok ? { value: await response.json() } : { problem: await response.json() };
  } catch {
    return { problem: SERVER_GONE };
  }
}
