using System.Reflection;
using System.Runtime.CompilerServices;
using Epident.Charts;
using Epident.Hosting;

namespace Epident;

/// <summary>Prepares a notebook's kernel for Epident.</summary>
public static class Notebook
{
    internal const string QuickVariable = "EPIDENT_QUICK";

    private static bool resolving;

    /// <summary>Whether this is a quick run, with fewer replicates: <c>run --quick</c>, or <c>EPIDENT_QUICK=1</c> in the environment.</summary>
    public static bool Quick =>
        Environment.GetEnvironmentVariable(QuickVariable)?.ToLowerInvariant() is not (null or "" or "0" or "false");

    /// <summary>The <paramref name="full"/> count, or the <paramref name="quick"/> one in a quick run.</summary>
    public static int Replicates(int full, int quick) => Quick ? quick : full;

    /// <summary>Makes results show as tables, equations and charts, and long calls show progress. Call it in the first cell; again does no harm.</summary>
    public static void Start()
    {
        // Nothing in this method may name a Plotly.NET type: loading one needs the handler.
        if (!resolving)
            AppDomain.CurrentDomain.AssemblyResolve += UseKernelsFSharp;
        resolving = true;
        StyleCharts();

        // A plain program has no kernel, and cannot load its types.
        if (Type.GetType("Microsoft.DotNet.Interactive.Kernel, Microsoft.DotNet.Interactive") is not null)
            KernelSetup.Install();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StyleCharts() => ChartStyle.MakeDefault();

    // Plotly.NET asks for a newer FSharp.Core than the kernel has, and works with the older one.
    private static Assembly? UseKernelsFSharp(object? sender, ResolveEventArgs request) =>
        request.Name.StartsWith("FSharp.Core, Version=", StringComparison.Ordinal)
            ? Assembly.Load("FSharp.Core")
            : null;

    /// <summary>The best that the last fit had found when the stop button ended it, or null if no fit has been stopped.</summary>
    public static FitResult? StoppedFit => Fitting.LastStopped?.BestSoFar;
}
