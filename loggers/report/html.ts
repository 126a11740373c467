import type { Figure, Panel, Report } from './content.js';
import { STYLE } from './style.js';

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * A page that needs nothing else.
 * @param chartLibrary the source of Chart.js, as a classic script
 * @param scripts the sources of the modules in page/
 */
export function reportHtml(
  report: Report,
  chartLibrary: string,
  scripts: readonly string[],
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escape(report.title)} · Monty report</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<p class="brand">Monty report</p>
<h1>${escape(report.title)}</h1>
<p>${escape(report.subtitle)}</p>
</header>
<dl>${report.figures.map(figureHtml).join('')}</dl>
${report.notes.map((note) => `<p class="note">${escape(note)}</p>`).join('\n')}
<noscript><p>The charts and tables need JavaScript.</p></noscript>
<main>${report.panels.map(panelHtml).join('\n')}</main>
<script>${chartLibrary}</script>
${scripts.map((script) => `<script type="module">${script}</script>`).join('\n')}
</body>
</html>
`;
}

function figureHtml({ label, value, monty }: Figure): string {
  const theirs = monty === undefined ? '' : `<dd class="monty">Monty: ${escape(monty)}</dd>`;
  return `<div><dt>${escape(label)}</dt><dd>${escape(value)}</dd>${theirs}</div>`;
}

function panelHtml({ title, caption, ...content }: Panel): string {
  // With no "<" left in it, no name can end the element or open a comment.
  const json = JSON.stringify(content).replaceAll('<', '\\u003c');
  return `<section class="${content.kind}" aria-label="${escape(title)}">
<h2>${escape(title)}</h2>${caption ? `<p>${escape(caption)}</p>` : ''}
<script type="application/json">${json}</script>
</section>`;
}
