namespace Epident;

/// <summary>A way to put an interval on an estimate.</summary>
public enum IntervalMethod
{
    /// <summary>The values whose profile likelihood is under the threshold.</summary>
    Profile,

    /// <summary>The estimate, plus and minus a multiple of its standard error.</summary>
    Wald,

    /// <summary>Percentiles of a parametric bootstrap.</summary>
    Bootstrap,

    /// <summary>The region of highest posterior density.</summary>
    Mcmc,
}
