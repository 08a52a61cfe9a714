using Epident.Cluster;

namespace Epident.Tests.Cluster;

public sealed class SbatchOptionsTests
{
    [Theory]
    [InlineData("--time=2:00:00", "--time=2:00:00")]
    [InlineData("--time 2:00:00", "--time=2:00:00")]
    [InlineData("-p short", "-p", "short")]
    [InlineData("--comment=Ann's $HOME run", "--comment=Ann's $HOME run")]
    public void AnOptionReachesSbatchAsItWasMeant(string typed, params string[] arguments) =>
        Assert.Equal(arguments, new SbatchOptions([typed]).Arguments);

    [Theory]
    [InlineData("time=2:00:00", "no option of sbatch")]
    [InlineData("--time=1:00 --mem=2G", "Give each by itself")]
    [InlineData("--array=1-5", "--array=%20")]
    [InlineData("--wrap=ls", "cannot be passed on")]
    public void OneThatWouldSpoilTheRunIsRefused(string typed, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => new SbatchOptions([typed])).Message);
}
