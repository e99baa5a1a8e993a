#!/usr/bin/env node
// Each command loads what it needs when it runs, so that `--help` and a bad flag answer at once.

import { appendFileSync, fstatSync } from "node:fs";
import yargs from "yargs";
import { DeviceError } from "../../kernels/backend.js";
import { codeOf, InputError, messageOf } from "../common/errors.js";
import { VERSION } from "../common/package-info.js";
import { WriteError } from "../node/store/write-error.js";
import { analyse } from "./commands/analyse.js";
import { backends } from "./commands/backends.js";
import { fit } from "./commands/fit.js";
import { inspect } from "./commands/inspect.js";
import { loglik } from "./commands/loglik.js";
import { page } from "./commands/page.js";
import { plan } from "./commands/plan.js";
import { report } from "./commands/report.js";
import { run } from "./commands/run.js";
import { simulate } from "./commands/simulate.js";
import { submit } from "./commands/submit.js";
import { table } from "./commands/table.js";
import { refuseMisusedFlags } from "./shared/flags.js";
import { RESUME } from "./shared/stopping.js";
import { say } from "./shared/terminal.js";

const [FAILED, BAD_INPUT] = [1, 2];

watchOutput((error) => {
  // A reader such as `head` may close the pipe before all is written.
  if (codeOf(error) === "EPIPE") process.exit(0);
  say(new WriteError("standard output", error).message);
  process.exit(FAILED);
});

function fail(error: unknown): never {
  const foreseen = error instanceof InputError || error instanceof DeviceError || codeOf(error) !== undefined;
  if (error instanceof WriteError) say(`${error.message} ${RESUME}`);
  else say(foreseen || !(error instanceof Error) ? messageOf(error) : `vjump has a fault: ${error.stack}`);
  process.exit(error instanceof InputError ? BAD_INPUT : FAILED);
}

function watchOutput(onError: (error: unknown) => void): void {
  process.stdout.on("error", onError);
  if (!fstatSync(process.stdout.fd).isFile()) return;
  // Node takes a write that a full disk cut short for a success, unless it goes through `appendFileSync`.
  process.stdout._write = (chunk: Buffer, _encoding, done): void => {
    try {
      appendFileSync(process.stdout.fd, chunk);
    } catch (error) {
      onError(error);
    }
    done();
  };
}

try {
  await yargs(process.argv.slice(2))
    .scriptName("vjump")
    .usage("$0 <command>\n\nFits velocity-jump models to particle tracks, and selects among them.")
    .command([analyse, fit, run, plan, report, table, page, inspect, simulate, loglik, submit, backends])
    .parserConfiguration({ "parse-numbers": false, "parse-positional-numbers": false, "dot-notation": false })
    .demandCommand(1, "Give a command.")
    .recommendCommands()
    .strict()
    .check((args, declared) => refuseMisusedFlags(process.argv.slice(2), args, declared))
    .locale("en")
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .fail((message, error) => {
      throw message ? new InputError("vjump", `${message}\nSee vjump --help, or vjump <command> --help.`) : error;
    })
    .parseAsync();
} catch (error) {
  fail(error);
}
