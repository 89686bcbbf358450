// Runs every benchmark, or those named:  npm run bench -- stroke-error wear
import { readdirSync } from "node:fs";
import { cpus } from "node:os";

const SUFFIX = ".bench.ts";

async function main(wanted) {
  const names = readdirSync(__dirname)
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) {
    console.error(`There is no benchmark called ${unknown}. There are: ${names.join(", ")}.`);
    process.exitCode = 2;
    return;
  }
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of wanted.length ? wanted : names) {
    console.log(`\n== ${name}`);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would go round ts-node
    await require(`./${name}${SUFFIX}`).run();
  }
}

main(process.argv.slice(2));
