import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { proseOf } from '../support/markdown';

const manual = fs.readdirSync('docs', { recursive: true }).filter((path) => path.endsWith('.md'));
const pages = ['README.md', ...manual.map((path) => join('docs', path))];

/** The anchor that GitHub gives a heading. */
function anchorOf(heading) {
  return heading
    .replace(/\]\([^)]*\)/g, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

/** GitHub numbers the anchors of headings that repeat. */
function anchorsOf(page) {
  const anchors = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  return anchors.map((anchor, index) => {
    const repeats = anchors.slice(0, index).filter((earlier) => earlier === anchor).length;
    return repeats === 0 ? anchor : `${anchor}-${repeats}`;
  });
}

const anchorsByPage = new Map(pages.map((page) => [page, anchorsOf(page)]));

function isBroken({ path, anchor }) {
  if (!fs.existsSync(path)) return true;
  return anchor !== undefined && !(anchorsByPage.get(path) ?? anchorsOf(path)).includes(anchor);
}

function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  const targets = [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm)].map(
    ([, inline, reference, html]) => inline ?? reference ?? html,
  );
  return targets
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = target.split('#');
      return { from: page, path: path ? join(dirname(page), decodeURI(path)) : page, anchor };
    });
}

/** The source names a section as `docs/page.md#anchor`, or as `"Heading" in docs/page.md`. */
function mentionsInSource() {
  const words = ['grep', '--untracked', '-I', 'docs/', '--', 'packages', 'examples', 'infra'];
  const lines = execFileSync('git', words, { encoding: 'utf8' }).split('\n');
  return lines.flatMap((line) =>
    [...line.matchAll(/(?:"([^"]+)" in )?(?<![\w/])(docs\/[\w./-]+\.md)(?:#([\w-]+))?/g)].map(
      ([, heading, path, anchor]) => ({ from: line.split(':')[0], path, anchor: heading ? anchorOf(heading) : anchor }),
    ),
  );
}

test('every relative link, picture and anchor in the manual resolves', () => {
  const links = pages.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(isBroken)).toEqual([]);
});

test('every page and heading that the source mentions exists', () => {
  const mentions = mentionsInSource();
  expect(mentions.filter(({ anchor }) => anchor)).not.toEqual([]);
  expect(mentions.filter(isBroken)).toEqual([]);
});
