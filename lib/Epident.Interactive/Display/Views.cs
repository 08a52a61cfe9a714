using System.Reflection;
using Epident.Charts;
using Epident.Models;
using Microsoft.Data.Analysis;
using Plotly.NET;

namespace Epident.Display;

/// <summary>How each type shows itself. A result of the library with no entry here shows as its <c>ToDataFrame()</c>.</summary>
internal static class Views
{
    // Enough of a study to show its columns, which is what the next cell needs.
    private const int StudyRows = 12;

    // An entry returns anything that can be shown. View.Of stacks sentences, frames, charts and View.Warnings(…), and skips nulls.
    private static readonly (Type Type, Func<object, object> Show)[] Entries =
    [
        Entry<GenericChart>(ChartView.Of),
        Entry<Figure>(figure => figure.ToChart()),
        Entry<TidyChart>(chart => chart.ToView()),
        Entry<StudyPlan>(plan => View.Of(plan.ToString(), Table.Of(plan.ToDataFrame(), rows: StudyRows))),
        Entry<StudyResult>(study =>
            View.Of(study.ToString(), View.Warnings(study.Warnings), Table.Of(study, rows: StudyRows))
        ),
        Entry<DataFrame>(frame => Table.Of(frame)),
        Entry<Model>(ModelView.Of),
        Entry<Simulation>(solution => View.Of(View.Warnings(solution.Warnings), solution.Plot())),
        Entry<StochasticSimulation>(outbreaks => View.Of(View.Warnings(outbreaks.Warnings), outbreaks.Plot())),
        Entry<SensitivityCurves>(curves => curves.Plot()),
        Entry<Observations>(data =>
            View.Of(data.Span, View.Notes(data.Notes), View.Warnings(data.Warnings), data.Plot())
        ),
        Entry<FitResult>(fit => View.Of(fit.Summary, fit.ToDataFrame(), View.Warnings(fit.Warnings), fit.Plot())),
        Entry<MonteCarloResult>(study =>
            View.Of(study.Summary, study.ToDataFrame(), View.Warnings(study.Warnings), study.Plot())
        ),
        Entry<FisherInformation>(information =>
            View.Of(information.ToDataFrame(), View.Warnings(information.Warnings))
        ),
        Entry<IReadOnlyList<Optimum>>(optima =>
            Table.Of(Optimum.ToDataFrame(optima), "Where the searches ended", rows: 12)
        ),
        Entry<ProfileResult>(profiles =>
            View.Of(
                profiles.Summary,
                profiles.ToDataFrame(),
                View.Notes(profiles.Curves.Select(curve => curve.Description)),
                View.Warnings(profiles.Warnings),
                profiles.Plot()
            )
        ),
        Entry<ProfileCurve>(curve => View.Of(curve.Description, curve.Plot())),
        Entry<ProfileBand>(band => View.Of(View.Warnings(band.Warnings), band.Plot())),
        Entry<WaldResult>(wald => View.Of(wald.ToDataFrame(), View.Warnings(wald.Warnings))),
        Entry<LossSlice>(slice => slice.Plot()),
        Entry<LossSurface>(surface => surface.Plot()),
        Entry<StructuralResult>(StructuralView.Of),
        Entry<TwinSet>(StructuralView.Of),
        Entry<CureSet>(StructuralView.Of),
        Entry<Reparametrisation>(StructuralView.Of),
        Entry<BootstrapResult>(bootstrap =>
            View.Of(bootstrap.Summary, bootstrap.ToDataFrame(), View.Warnings(bootstrap.Warnings), bootstrap.Plot())
        ),
        Entry<Posterior>(posterior =>
            View.Of(posterior.Summary, posterior.ToDataFrame(), View.Warnings(posterior.Warnings), posterior.Plot())
        ),
        Entry<Prediction>(prediction => View.Of(View.Warnings(prediction.Warnings), prediction.Plot())),
        Entry<HessianSpectrum>(spectrum =>
            View.Of(spectrum.Summary, View.Warnings(spectrum.Warnings), spectrum.Plot(), spectrum.PlotVectors())
        ),
        Entry<CheckReport>(CheckView.Of),
        Entry<PrecisionCurve>(curve => curve.Plot()),
        Entry<Claims>(claims => claims.ToView()),
        Entry<InputException>(error => new View(
            $"<pre class=\"ep-error\">{Html.Escape(error.Message)}</pre>",
            error.Message
        )),
    ];

    public static IReadOnlyList<Type> Types { get; } =
    [
        typeof(View),
        .. Entries
            .Select(entry => entry.Type)
            .Union(typeof(Model).Assembly.GetExportedTypes().Where(type => FrameMethod(type) is not null)),
    ];

    public static View Of(object? value) =>
        value switch
        {
            null => View.Empty,
            View view => view,
            _ when Array.Find(Entries, entry => entry.Type.IsInstanceOfType(value)).Show is { } show => Of(show(value)),
            _ when OwnFrame(value) is { } frame => Of(frame),
            IEnumerable<object> items when items.Any(item => Types.Any(type => type.IsInstanceOfType(item))) => View.Of(
                items
            ),
            _ => View.Paragraph(ValueText.Of(value)),
        };

    /// <summary>The value's <c>ToDataFrame()</c>, if it has one.</summary>
    public static DataFrame? OwnFrame(object value) =>
        FrameMethod(value.GetType())?.Invoke(value, BindingFlags.DoNotWrapExceptions, null, null, null) as DataFrame;

    private static (Type, Func<object, object>) Entry<T>(Func<T, object> show) => (typeof(T), value => show((T)value));

    private static MethodInfo? FrameMethod(Type type) =>
        type.GetMethod("ToDataFrame", BindingFlags.Public | BindingFlags.Instance, Type.EmptyTypes);
}
