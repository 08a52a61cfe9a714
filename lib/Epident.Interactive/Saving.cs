using System.Text;
using Epident.Data;
using Epident.Display;
using Epident.Hosting;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Takes anything that a cell can show out of the notebook: a result, a frame, a chart or a table.</summary>
public static class Saving
{
    /// <summary>A whole page that shows it as a cell would, and needs no other file and no network.</summary>
    public static string ToHtml(this object result, string title = "Epident")
    {
        ArgumentNullException.ThrowIfNull(result);
        string content = Html.Output(Views.Of(result).Html);

        // plotly.js is some megabytes, and only a chart needs it.
        bool hasChart = content.Contains("class=\"ep-chart\"", StringComparison.Ordinal);
        string plotly = hasChart ? PageAssets.PlotlyScript : "";
        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>{{Html.Escape(title)}}</title>
            <link rel="icon" href="data:,">
            <style>body { max-width: 1100px; margin: 1em auto; padding: 0 1em; }
            {{PageAssets.Style}}</style>
            </head>
            <body>
            {{content}}
            <script>{{plotly}}{{PageAssets.Script}}</script>
            </body>
            </html>

            """;
    }

    /// <summary>Writes <see cref="ToHtml"/> to a file.</summary>
    public static void SaveHtml(this object result, string path) =>
        Write(path, result.ToHtml(Path.GetFileNameWithoutExtension(path)), byteOrderMark: false);

    /// <summary>Writes its table with every row and digit. Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public static void SaveCsv(this object result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        var frame = result as DataFrame ?? Views.OwnFrame(result) ?? Views.Of(result).Frame?.Invoke();
        if (frame is null)
            throw new InputException(
                $"This {result.GetType().Name} does not hold exactly one table to save as CSV. Save the result or the frame that it was made from, or use SaveHtml."
            );
        using var text = new StringWriter();
        CsvText.Write(text, frame);

        // Without the mark, Excel reads β as two other letters.
        Write(path, text.ToString(), byteOrderMark: !Ascii.IsValid(text.ToString()));
    }

    // Writes beside the file and then renames, so that a failure leaves the old file as it was.
    private static void Write(string path, string text, bool byteOrderMark)
    {
        string draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllText(draft, text, new UTF8Encoding(byteOrderMark));
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
                File.Delete(draft);
            throw new InputException(
                $"Cannot write '{path}'. {error.Message.Replace(draft, path, StringComparison.Ordinal)}",
                error
            );
        }
    }
}
