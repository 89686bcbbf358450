/** Something the user can put right. Its message is all they need, so no stack is shown. */
export class Problem extends Error {}

export function runCommand(main: () => Promise<void> | void): void {
  Promise.resolve()
    .then(main)
    .catch((error: unknown) => {
      console.error(error instanceof Problem ? error.message : error);
      process.exit(error instanceof Problem ? 2 : 1);
    });
}
