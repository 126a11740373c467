export const STYLE = `
:root { --ink: #18212f; --soft: #5d6879; --line: #e1e5ec; --good: #0f8f7a; --bad: #d9483b; --plain: #4c6fd1; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1280px; padding: 32px 24px 64px; background: #f5f6f9; color: var(--ink);
  font: 14px/1.45 system-ui, -apple-system, "Segoe UI", sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 0 0 4px; font-size: 16px; }
p { margin: 4px 0; color: var(--soft); overflow-wrap: anywhere; }
.brand { color: var(--good); font-size: 12px; font-weight: 700; letter-spacing: .1em; text-transform: uppercase; }
.note { font-size: 13px; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 12px; margin: 20px 0 12px; }
dl > div, section { background: #fff; border: 1px solid var(--line); border-radius: 10px; padding: 14px; }
dt, .monty { color: var(--soft); font-size: 12px; }
dd { margin: 0; }
dl > div { display: grid; grid-row: span 3; grid-template-rows: subgrid; gap: 0; }
dt + dd { font-size: 26px; font-weight: 650; }
main { display: flex; flex-wrap: wrap; gap: 12px; margin-top: 12px; }
section { flex: 1 1 100%; min-width: 0; padding: 16px 18px; }
section.bars { flex-basis: 420px; }
.plot { position: relative; height: 240px; margin: 0 auto; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--line); text-align: left; }
td { max-width: 420px; overflow-wrap: break-word; }
th { color: var(--soft); font-size: 12px; white-space: nowrap; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid var(--plain); }
th[aria-sort] { color: var(--ink); }
th[aria-sort=ascending] button::after { content: " ↑"; }
th[aria-sort=descending] button::after { content: " ↓"; }
tbody tr:hover { background: #f7f9fc; }
.number { text-align: right; }
.good { color: var(--good); }
.bad { color: var(--bad); font-weight: 600; }
code { font: 12px ui-monospace, Menlo, Consolas, monospace; color: var(--soft); user-select: all; overflow-wrap: anywhere; }
.tools { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin: 8px 0; color: var(--soft); }
.tools span { margin-left: auto; }
.tools > :not(span) { padding: 5px 10px; border: 1px solid var(--line); border-radius: 6px; background: #fff; font: inherit; }
`;
