using Epident.Models;

namespace Epident;

/// <summary>Takes the values of the unknowns out of a model.</summary>
public static class ValueRemoval
{
    /// <summary>The same model with no value for any unknown, so that a fit starts from the bounds alone.</summary>
    public static Model WithoutValues(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var edits = new TextEdits(model.Text);
        foreach (var line in model.Patterns.Select(pattern => pattern.Written))
        {
            if (line is { Kind: StatementKind.Param or StatementKind.Curve, Values: [.., var last] })
                edits.ReplaceAfter(line.Name.Line, line.Name.End, last.First with { End = last.End }, "");
        }

        return Model.Edited(edits.ToString());
    }
}
