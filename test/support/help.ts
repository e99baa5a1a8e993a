import yargs from "yargs";

/** The flags that a command's `--help` lists, without their aliases. */
export async function flagsOf(command) {
  const module = await import(`../../src/cli/commands/${command}.ts`);
  const help = await yargs([command]).command(module[command]).alias("help", "h").locale("en").getHelp();
  return help.match(/(?<=^ {2}(-h, | {4})--)[a-z-]+/gm);
}
