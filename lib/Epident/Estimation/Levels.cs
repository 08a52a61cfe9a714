using Epident.Models;

namespace Epident.Estimation;

/// <summary>The level of an interval or a band.</summary>
internal static class Levels
{
    public static void Check(double level)
    {
        if (!(level > 0 && level < 1))
            throw new InputException(
                $"The level must lie between 0 and 1, such as 0.95 for 95%, not {ExpressionText.Number(level)}."
            );
    }
}
