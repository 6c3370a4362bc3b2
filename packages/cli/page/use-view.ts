import { useEffect, useRef, useState } from 'preact/hooks';
import type { Address, Problem, View } from '../src/ui/api';
import { hrefOf } from './address';
import { setClock } from './clock';

const EVERY_MS = 1000;
/** A server that is suspended, or cut off, never refuses a request. */
const LATE_MS = 3500;
const GIVE_UP_MS = 20_000;

const SERVER_GONE: Problem = {
  code: 'gone',
  message: 'snapset ui does not answer',
  hint: 'Check that it is running. This page goes on trying.',
};
const ASLEEP: Problem = { code: 'old', message: 'This page was not kept up to date while it was hidden', hint: '' };

export interface Answer {
  /** The last one for the address's dataset. */
  view?: View;
  /** Why it is not live. */
  problem?: Problem;
  /** The view is for an earlier address. */
  isOutdated: boolean;
}

interface State {
  asked?: Address;
  view?: View;
  problem?: Problem;
}

/** Asks the server, and again after each answer for as long as the page is visible. */
export function useView(address: Address, isSameSubject: (asked: Address) => boolean): Answer {
  const href = hrefOf(address);
  const [state, setState] = useState<State>({});
  // This outlives a request, so that typing cannot hide that no request is answered.
  const late = useRef<number | undefined>(undefined);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const fail = (problem: Problem): void => setState((last) => ({ ...last, problem }));
    let timer: number | undefined;
    const ask = async (): Promise<void> => {
      timer = undefined;
      late.current ??= window.setTimeout(() => fail(SERVER_GONE), LATE_MS);
      const news = await fetchView(href, AbortSignal.any([signal, AbortSignal.timeout(GIVE_UP_MS)]));
      if (signal.aborted) return;
      clearTimeout(late.current);
      late.current = undefined;
      if ('view' in news) {
        setClock(news.view.now);
        setState((last) => withView(last.asked && isSameSubject(last.asked) ? last : {}, address, news.view));
      } else fail(news.problem);
      timer = window.setTimeout(() => (document.hidden ? fail(ASLEEP) : ask()), EVERY_MS);
    };
    const wake = (): void => {
      if (document.hidden || timer === undefined) return;
      clearTimeout(timer);
      void ask();
    };
    document.addEventListener('visibilitychange', wake, { signal });
    void ask();
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [href]);
  const { asked, view, problem } = state;
  if (!asked || !isSameSubject(asked))
    return { problem: problem === view?.problem ? undefined : problem, isOutdated: true };
  return { view, problem, isOutdated: hrefOf(asked) !== href };
}

/** A server that was restarted during an outage knows less than the page does. */
function withView(last: State, asked: Address, view: View): State {
  const hasContent = (each: View | undefined): boolean => Boolean(each?.dataset ?? each?.overview);
  const { problem } = view;
  if (problem && problem.code !== 'not_found' && !hasContent(view) && hasContent(last.view))
    return { ...last, problem };
  return { asked, view, problem };
}

async function fetchView(href: string, signal: AbortSignal): Promise<{ view: View } | { problem: Problem }> {
  try {
    const response = await fetch(`api/view${href.startsWith('?') ? href : ''}`, { signal });
    return response.ok ? { view: await response.json() } : { problem: await response.json() };
  } catch {
    return { problem: SERVER_GONE };
  }
}
