// A client for `dotnet-interactive stdio`, which reads and writes one JSON message a line.
const { spawn } = require("child_process");
const readline = require("readline");

const pageKernel = "kernel://webview/javascript";

// With `runInPage`, the kernel starts as under Polyglot, and so has a `javascript` kernel whose code that function runs.
module.exports = function startKernel(folder, runInPage) {
  const frontEnd = runInPage ? ["[vscode]"] : [];
  const child = spawn(process.env.DOTNET_INTERACTIVE, [...frontEnd, "stdio", "--working-dir", folder], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  const write = (message) => child.stdin.write(JSON.stringify(message) + "\n");
  const ready = Promise.withResolvers();
  const listeners = new Map();
  const gone = new Promise((resolve) => {
    child.on("error", (error) => resolve(`The kernel did not start: ${error.message}`));
    child.on("exit", (code) => resolve(`The kernel ended with exit code ${code}.`));
  });

  async function answer(request) {
    if (request.commandType === "SubmitCode") await runInPage(request.command.code);
    const routingSlip = [...request.routingSlip, `${pageKernel}?tag=arrived`, pageKernel];
    write({ eventType: "CommandSucceeded", event: {}, command: { ...request, routingSlip }, routingSlip: [pageKernel] });
  }

  readline.createInterface({ input: child.stdout }).on("line", (line) => {
    // The first start also prints a banner.
    if (!line.startsWith("{")) return;
    const message = JSON.parse(line);
    if (message.eventType === "KernelReady") ready.resolve();
    else if (message.commandType) answer(message);
    else listeners.get(message.command?.token?.split(".")[0])?.(message);
  });

  // Resolves to the error's text, or to null.
  async function run(code, onEvent) {
    await ready.promise;
    const token = `cell${listeners.size + 1}`;
    const ended = Promise.withResolvers();
    listeners.set(token, ({ eventType, event, command }) => {
      onEvent(event);
      if (command.token !== token) return;
      if (eventType === "CommandSucceeded") ended.resolve(null);
      if (eventType === "CommandFailed") ended.resolve(event.message);
    });
    write({ token, commandType: "SubmitCode", command: { code, targetKernelName: "csharp" } });
    return ended.promise;
  }

  return { run: (code, onEvent) => Promise.race([run(code, onEvent), gone]), dispose: () => child.kill() };
};
