import { type Content, html } from "../html.js";
import { SCRIPT, STYLE } from "./assets.js";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/** A whole page under the heading `title`: one file that needs no network. */
export function documentOf(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,"><title>${title} · vjump</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${body}
<script>${SCRIPT}</script></body></html>
`.source;
}
