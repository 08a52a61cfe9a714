// Runs in the notebook's page, where it evaluates code inside an async function, as Polyglot's JavaScript kernel does.
const AsyncFunction = (async () => {}).constructor;

export function activate(context) {
  context.onDidReceiveKernelMessage(async (code) => {
    await new AsyncFunction(code)();
    context.postKernelMessage("done");
  });
}
