// Drives the page of `snapset ui` as a person would.
import fs from 'node:fs';
import { reportKey } from '../../packages/core/src/format/report';
import { launchBrowser } from './browser';
import { afterTest } from './cleanup';
import { startCli, until } from './cli';

/** Gives the file's tests one browser. The result starts `snapset ui`, and opens its page. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function visit(address) {
    const page = await browser.newPage();
    afterTest(() => page.close());
    const requests = [];
    const complaints = [];
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('dialog', (dialog) => complaints.push('a dialog') && dialog.dismiss());
    await page.goto(address);
    return { page, requests, complaints, ...helpersFor(page) };
  }

  return async (url, { flags = [], env = {}, query = '' } = {}) => {
    const server = startCli(['ui', url, '--json', ...flags], { env });
    const { url: address } = await until(() => server.events('listening')[0]);
    return { server, address, visit, ...(await visit(`${address}/${query}`)) };
  };
}

function helpersFor(page) {
  const textsOf = async (selector) =>
    (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  const textOf = async (selector) => (await textsOf(selector)).join(' ');
  const shows = async (selector, wanted) => {
    let text = '';
    for (const deadline = Date.now() + 30_000; Date.now() < deadline; await page.waitForTimeout(30)) {
      text = await textOf(selector);
      if (wanted instanceof RegExp ? wanted.test(text) : text.includes(wanted)) return;
    }
    expect(text).toMatch(wanted);
  };
  const settled = () => page.waitForSelector('main:not([aria-busy=true])');
  const press = async (name, within = 'body') => {
    await page.locator(within).getByRole('button', { name }).click();
    await settled();
  };
  /** The text of every item of a list, from all its pages. */
  const readAll = async (list, items, rows?) => {
    const pager = `[aria-label="Pages of ${list}"]`;
    if (rows) await page.getByLabel(`Rows of ${list}`).selectOption(`${rows}`);
    const texts = [];
    for (;;) {
      await settled();
      await until(async () => !(await textOf(items)).includes('Not read yet'));
      texts.push(...(await textsOf(items)));
      if (await page.locator(pager).getByRole('button', { name: 'Next' }).isDisabled()) return texts;
      await press('Next', pager);
    }
  };
  return { textsOf, textOf, shows, press, readAll };
}

/** A made-up worker of a dataset in a directory. */
export function writeReport(url, name, fields) {
  const at = new Date().toISOString();
  const report = { format: 1, name, channel: 'latest', heartbeatMs: 3_600_000, at, ...fields };
  fs.mkdirSync(`${url}/consumers`, { recursive: true });
  fs.writeFileSync(`${url}/${reportKey(name)}`, JSON.stringify(report));
}

/** The texts whose contrast with what is behind them is below 4.5:1, by the formula of WCAG. */
export function faintTexts(page) {
  return page.evaluate(() => {
    const canvas = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
    const luminanceOf = (colours) => {
      for (const colour of colours) {
        canvas.fillStyle = colour;
        canvas.fillRect(0, 0, 1, 1);
      }
      const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data]
        .map((value) => value / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    };
    const hasText = ({ childNodes }) => [...childNodes].some(({ nodeType, data }) => nodeType === 3 && data.trim());
    return [...document.querySelectorAll('body *')]
      .filter((element) => element.checkVisibility() && hasText(element))
      .flatMap((element) => {
        const behind = [];
        for (let each = element; each; each = each.parentElement)
          behind.unshift(getComputedStyle(each).backgroundColor);
        const pair = [luminanceOf(behind), luminanceOf([...behind, getComputedStyle(element).color])];
        const contrast = (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
        return contrast < 4.5 ? `${element.textContent}: ${contrast.toFixed(2)}` : [];
      });
  });
}

/** The elements that reach past the edge of the screen, or whose text is cut. */
export function overflowing(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('body *:not(option, select, input, .bar)')]
      .filter((element) => {
        const isCut = getComputedStyle(element).overflowX !== 'visible' && element.scrollWidth > element.clientWidth;
        const edge = element.parentElement.closest('.card')?.getBoundingClientRect().right ?? innerWidth;
        return isCut || element.getBoundingClientRect().right > edge + 0.5;
      })
      .map(({ outerHTML }) => outerHTML.slice(0, 100)),
  );
}
