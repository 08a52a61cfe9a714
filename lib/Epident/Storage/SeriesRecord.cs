using Epident.Data;

namespace Epident.Storage;

/// <summary>One series of the data. <see cref="Series"/> explains each field.</summary>
internal sealed record SeriesRecord(string Name, double[] Values, string MadeAs, IReadOnlyList<SeriesRecord.Mark> Marks)
{
    internal enum Mark
    {
        Matched,
        Chosen,
        Input,
        OwnRows,
        Nameless,
        Text,
    }

    public double[]? Covers { get; init; }

    public int[]? Rows { get; init; }

    public bool[]? Lost { get; init; }

    public IReadOnlyList<BadCell>? BadCells { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Doubts { get; init; } = [];

    public static SeriesRecord Of(Series series)
    {
        (Mark Mark, bool Holds)[] marks =
        [
            (Mark.Matched, series.IsMatched),
            (Mark.Chosen, series.IsChosen),
            (Mark.Input, series.IsLevel),
            (Mark.OwnRows, series.HasOwnRows),
            (Mark.Nameless, series.IsNameless),
            (Mark.Text, series.IsText),
        ];
        var badCells = series
            .Flaws?.Index()
            .Where(cell => cell.Item is not null)
            .Select(cell => BadCell.Of(cell.Index, cell.Item!));
        return new(series.Name, series.Values, series.Noun, [.. marks.Where(one => one.Holds).Select(one => one.Mark)])
        {
            Covers = series.Covers,
            Rows = series.Rows,
            Lost = series.Lost,

            // A column of text is kept only to say why it cannot be fitted, and may hold what is no business of this file.
            BadCells = badCells?.Take(series.IsText ? 1 : int.MaxValue).ToList(),
            Warnings = series.Warnings,
            Doubts = series.Doubts,
        };
    }

    public Series Restore()
    {
        var flaws = BadCells is null ? null : new Flaw?[Values.Length];
        foreach (var cell in BadCells ?? [])
            flaws![cell.Position] = new Flaw(cell.Fault, cell.Row, cell.Column, cell.Header, cell.Text);
        return new(Name, Values)
        {
            Noun = MadeAs,
            Covers = Covers,
            Rows = Rows,
            Lost = Lost,
            Flaws = flaws,
            Warnings = Warnings,
            Doubts = Doubts,
            IsMatched = Marks.Contains(Mark.Matched),
            IsChosen = Marks.Contains(Mark.Chosen),
            IsLevel = Marks.Contains(Mark.Input),
            HasOwnRows = Marks.Contains(Mark.OwnRows),
            IsNameless = Marks.Contains(Mark.Nameless),
            IsText = Marks.Contains(Mark.Text),
        };
    }

    internal sealed record BadCell(int Position, FlawKind Fault, int Row, int Column, string Header, string Text)
    {
        public static BadCell Of(int position, Flaw flaw) =>
            new(position, flaw.Kind, flaw.Row, flaw.Column, flaw.Header, flaw.Cell);
    }
}
