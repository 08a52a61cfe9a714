// Runs the cells of one notebook in the real kernel, and leaves all drawing to VS Code's own renderers.
// check.js names that notebook in case.json, and learns from two files beside it that it is open and that it has run.
const fs = require("fs");
const path = require("path");
const vscode = require("vscode");
const startKernel = require("./kernel");

async function runCell(controller, kernel, cell) {
  const execution = controller.createNotebookCellExecution(cell);
  execution.start(Date.now());
  const displays = new Map();
  let edits = execution.clearOutput();
  const error = await kernel.run(cell.document.getText(), ({ formattedValues, valueId }) => {
    if (!formattedValues) return;
    const items = formattedValues.map(({ value, mimeType }) => vscode.NotebookCellOutputItem.text(value, mimeType));
    const earlier = valueId && displays.get(valueId);
    const output = earlier || new vscode.NotebookCellOutput(items);
    displays.set(valueId, output);
    edits = edits.then(() => (earlier ? execution.replaceOutputItems(items, earlier) : execution.appendOutput(output)));
  });
  await edits;
  execution.end(!error, Date.now());
  return error;
}

function htmlOf(output) {
  const item = output.items.find(({ mime }) => mime === "text/html") ?? output.items[0];
  return Buffer.from(item.data).toString();
}

function writeWhole(file, value) {
  fs.writeFileSync(`${file}.tmp`, JSON.stringify(value));
  fs.renameSync(`${file}.tmp`, file);
}

exports.activate = async (context) => {
  const { file, scrolled, javascript } = JSON.parse(fs.readFileSync(path.join(context.extensionPath, "../../case.json")));
  const pageScript = new vscode.NotebookRendererScript(vscode.Uri.joinPath(context.extensionUri, "page.js"));
  const preloads = javascript === "answers" ? [pageScript] : [];
  const controller = vscode.notebooks.createNotebookController("stand-in", "jupyter-notebook", "Stand-in", runAll, preloads);

  // Cells that VS Code does not take for C# never reach the controller.
  controller.supportedLanguages = ["csharp"];

  function runInPage(code) {
    const done = new Promise((resolve) => controller.onDidReceiveMessage(resolve));
    controller.postMessage(code);
    return done;
  }

  const kernel = startKernel(path.dirname(file), javascript === "absent" ? null : runInPage);
  context.subscriptions.push(controller, kernel);

  async function runAll(cells) {
    const errors = [];
    for (const cell of cells) errors.push(await runCell(controller, kernel, cell));
    const outputs = cells.flatMap((cell) => cell.outputs.map(htmlOf));
    writeWhole(`${file}.ran`, { errors: errors.filter(Boolean), outputs });
  }

  const notebook = await vscode.workspace.openNotebookDocument(vscode.Uri.file(file));
  const editor = await vscode.window.showNotebookDocument(notebook);
  await vscode.commands.executeCommand("notebook.selectKernel", { id: "stand-in", extension: "epident.stand-in" });

  // The page is laid out in several steps, each of which can move it.
  const last = notebook.cellCount - 1;
  while (scrolled && !editor.visibleRanges.some((range) => range.start > 0 && range.end > last)) {
    editor.revealRange(new vscode.NotebookRange(last, last + 1));
    await new Promise((resume) => setTimeout(resume, 100));
  }

  const cells = notebook.getCells().filter((cell) => cell.kind === vscode.NotebookCellKind.Code);
  writeWhole(`${file}.open`, { languages: [...new Set(cells.map((cell) => cell.document.languageId))] });
};
