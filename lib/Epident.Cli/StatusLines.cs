namespace Epident.Cli;

/// <summary>Lines that say what is under way. A terminal has them rewritten in place; a log gets the new ones every ten seconds.</summary>
/// <param name="writer">Where they go. The caller keeps other threads out.</param>
/// <param name="width">The terminal's width, or null for a log.</param>
/// <param name="clock">Spaces the lines of a log.</param>
internal sealed class StatusLines(TextWriter writer, Func<int>? width, TimeProvider clock)
{
    private const string UpAndErase = "\e[1A\e[2K";
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    private IReadOnlyList<string> shown = [];
    private long? lastLogged;

    public void Show(IReadOnlyList<string> lines)
    {
        if (width is null)
        {
            Log(lines);
            return;
        }

        // A line that wrapped would leave its first half behind.
        int room = width() - 1;
        var erasing = Enumerable.Repeat(UpAndErase, shown.Count);
        var drawing = lines.Select(line => line.Length > room ? $"{line[..(room - 1)]}…\n" : $"{line}\n");
        writer.Write(string.Concat(erasing.Concat(drawing)));
        shown = lines;
    }

    /// <summary>Lets something else be written, which stays above the lines.</summary>
    public void Above(Action write)
    {
        if (width is null)
        {
            write();
            return;
        }

        var lines = shown;
        Show([]);
        write();
        Show(lines);
    }

    private void Log(IReadOnlyList<string> lines)
    {
        lastLogged ??= clock.GetTimestamp();
        var news = lines.Except(shown).ToList();
        if (news.Count == 0 || clock.GetElapsedTime(lastLogged.Value) < LogInterval)
            return;
        news.ForEach(writer.WriteLine);
        shown = lines;
        lastLogged = clock.GetTimestamp();
    }
}
