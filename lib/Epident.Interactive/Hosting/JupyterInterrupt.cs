using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Epident.Hosting;

/// <summary>
/// Jupyter's stop button sends SIGINT, on which the kernel shuts down and loses every variable; it ignores the other form of
/// interrupt, a message. So this takes the signal over.
/// </summary>
internal static class JupyterInterrupt
{
    private const int SignalNumber = 2;

    // Held so that the handler is not collected.
    private static PosixSignalRegistration? registration;

    public static void Handle(Action interrupt)
    {
        if (
            registration is not null
            || OperatingSystem.IsWindows()
            || !Environment.GetCommandLineArgs().Contains("jupyter")
        )
            return;

        // The runtime calls every handler and has no public way to remove another's. If its table changes shape, the kernel's way stands.
        var field = typeof(PosixSignalRegistration).GetField(
            "s_registrations",
            BindingFlags.NonPublic | BindingFlags.Static
        );
        if (field?.GetValue(null) is not IDictionary table)
            return;
        lock (table)
        {
            table.Remove(SignalNumber);
            registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
            {
                signal.Cancel = true;
                interrupt();
            });
        }
    }
}
