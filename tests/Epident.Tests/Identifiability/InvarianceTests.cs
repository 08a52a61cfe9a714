using Epident.Calibration;

namespace Epident.Tests.Identifiability;

/// <summary>The same outbreak, written in another way, must get the same answer.</summary>
public class InvarianceTests
{
    private const int Models = 6;

    // A slow machine must not change a finding.
    private static readonly CheckOptions Patient = new() { Seconds = 120, FindingsOnly = true };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Models)];

    [Theory, MemberData(nameof(Seeds))]
    public void NamesConstantsUnitsAndTheClockChangeNothing(int seed)
    {
        var random = new Random(1000 * seed);
        var outbreak = Outbreak.Draw(random);
        var days = outbreak.Days(2, random);

        // Counts have a unit of their own, so these data are measurements. Every other model is left without values.
        var data = outbreak.Write(new() { Noise = "lognormal(0.1)" }).Synthesize(days, seed: seed);
        var plain = new Style { Noise = "lognormal(sd)", Guess = (_, truth) => seed % 2 == 0 ? null : 1.5 * truth };
        var expected = outbreak.Write(plain).Check(data, Patient);

        string[] names = [.. outbreak.Values.Keys, "N", "S", "E1", "E2", "I", "R", "C", "sd", "R0"];
        var renamed = names.ToDictionary(
            name => name,
            name => $"{(char)('a' + random.Next(26))}{random.Next(1000)}_{name}"
        );
        (string Change, Style Style, double Shift)[] variants =
        [
            ("names and constants", plain with { Names = renamed, WritesConstantsOut = true }, 0),
            ("time", plain with { PerDay = random.OneOf(1 / 365.0, 86_400) }, 0),
            ("population", plain with { IsMassAction = true, PerPerson = random.OneOf(1e-6, 1e4) }, 0),
            ("clock", plain, random.OneOf(-500, 1990.5)),
        ];
        foreach (var (change, style, shift) in variants)
        {
            var moved = Observations.From(
                days.Select(day => (day * style.PerDay) + shift),
                data.Names.Select(name => (name, data[name].Select(value => value * style.PerPerson)))
            );
            var actual = outbreak.Write(style).Check(shift == 0 ? moved : moved.WithOrigin(shift), Patient);

            Assert.True(expected.Finding == actual.Finding, $"{change}: '{expected}' became '{actual}'");
            foreach (string name in outbreak.Values.Keys.Append("R0"))
                AssertSame(
                    expected[name],
                    actual[style.Rename(name)],
                    outbreak.Unit(name, style),
                    $"{change}, {name}:"
                );
        }
    }

    private static void AssertSame(CheckRow expected, CheckRow actual, double unit, string what)
    {
        Assert.True(expected.Finding == actual.Finding, $"{what} '{expected.Sentence}' became '{actual.Sentence}'");
        var (own, other) = (expected.Profile.Value, actual.Profile.Value);
        double tolerance = 0.005 * (double.IsFinite(own.Width) ? own.Width : own.Low);
        Assert.True(
            Near(own.Low, other.Low) && Near(own.High, other.High),
            $"{what} {own} became {other}, in units of {unit}"
        );
        if (double.IsFinite(own.Width))
            Assert.True(
                Near(expected.Estimate, actual.Estimate),
                $"{what} {expected.Estimate} became {actual.Estimate / unit}"
            );

        bool Near(double a, double b) => a == b || Math.Abs(a - (b / unit)) <= tolerance;
    }
}
