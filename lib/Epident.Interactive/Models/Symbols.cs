namespace Epident.Models;

/// <summary>How a name is typeset: <c>beta_h</c> is β with the subscript h, and <c>R0</c> is R with the subscript 0.</summary>
internal static class Symbols
{
    public static IReadOnlyDictionary<string, string> Greek { get; } =
        (
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varepsilon vartheta varphi varrho"
        )
            .Split(' ')
            .Zip("αβγδϵζηθικλμνξπρστυϕχψωΓΔΘΛΞΠΣΥΦΨΩεϑφϱ")
            .ToDictionary(pair => pair.First, pair => pair.Second.ToString());

    public static (string Stem, string Subscript) Split(string name)
    {
        if (Names.IsMember(name))
        {
            var (letter, own) = Split(Names.Stem(name));
            return (letter, string.Join(',', Names.Labels(name).Prepend(own).Where(part => part != "")));
        }

        int mark = name.IndexOf('_');
        string stem = mark > 0 && mark < name.Length - 1 ? name[..mark] : name.TrimEnd("0123456789".ToCharArray());
        string subscript = name[stem.Length..].TrimStart('_').Replace('_', ',');
        return (Greek.GetValueOrDefault(stem, stem), Greek.GetValueOrDefault(subscript, subscript));
    }
}
