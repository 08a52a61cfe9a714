namespace Epident.Data;

/// <summary>Collects what a reading skipped or inferred, and puts the source's name on its errors.</summary>
internal sealed class Remarks(string source)
{
    /// <summary>The row number of a frame's column names, which stand before its row 0.</summary>
    public const int FrameHeader = -1;

    public string Source => source;

    /// <summary>The file is not UTF-8, and nobody has said what it is.</summary>
    public bool EncodingIsGuessed { get; set; }

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The warnings that the user has to settle before a result can be trusted.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>Warns that the numbers or their clock may not mean what they seem to. The text names the option that settles it.</summary>
    public void Doubt(string warning)
    {
        Warnings.Add(warning);
        Doubts.Add(warning);
    }

    public InputException Error(string message, Exception? cause = null) => new($"{source}: {message}", cause);

    public InputException Error(int row, string message, Exception? cause = null) =>
        row == FrameHeader ? Error(message, cause) : new($"{source}, row {row}: {message}", cause);
}
