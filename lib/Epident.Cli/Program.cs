using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using System.Text;
using Epident.Cli.Commands;

namespace Epident.Cli;

internal static class Program
{
    public const int Success = 0,
        Failure = 1,
        BadInput = 2;

    private static async Task<int> Main(string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(false);
        // A RootCommand would take its name from the assembly.
        var root = new Command("epident", "Can an epidemic model's parameters be learned from these data?")
        {
            new HelpOption(),
            new VersionOption(),
            InitCommand.Create(),
            RunCommand.Create(),
            SimulateCommand.Create(),
            StructuralCommand.Create(),
            MonteCarloCommand.Create(),
            CoverageCommand.Create(),
            DataCommand.Create(),
            ImportCommand.Create(),
            LikelihoodCommand.Create(),
            FitCommand.Create(),
            ProfileCommand.Create(),
            BootstrapCommand.Create(),
            SampleCommand.Create(),
            CheckCommand.Create(),
            MergeCommand.Create(),
            ComputeCommand.Create(),
            ExecuteCommand.Create(),
        };

        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is not HelpAction && MistypedFlags.Find(parsed) is { } slip)
            return Report(BadInput, slip);
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            return Report(
                BadInput,
                $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nFor the commands and their options, add --help."
            );

        try
        {
            Terminal.Attach(parsed.GetValue(CommonOptions.Threads));
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (InputException error)
        {
            return Report(BadInput, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Report(Failure, "Stopped.");
        }
        catch (Exception error)
        {
            return Report(
                Failure,
                error is IOException or UnauthorizedAccessException ? error.Message : error.ToString()
            );
        }
    }

    private static int Report(int exitCode, string message)
    {
        Terminal.Say(message);
        return exitCode;
    }
}
