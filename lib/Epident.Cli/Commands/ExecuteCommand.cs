using System.CommandLine;
using Epident.Cli.Running;

namespace Epident.Cli.Commands;

/// <summary>The hidden command that <c>run</c> starts for each notebook.</summary>
internal static class ExecuteCommand
{
    public const string Name = "execute-cells";

    public static Command Create()
    {
        var parent = new Argument<int>("parent");
        var command = new Command(Name) { parent, CommonOptions.Threads };
        command.Hidden = true;
        command.SetAction(
            (parsed, _) => KernelProcess.Serve(parsed.GetValue(parent), parsed.GetValue(CommonOptions.Threads))
        );
        return command;
    }
}
