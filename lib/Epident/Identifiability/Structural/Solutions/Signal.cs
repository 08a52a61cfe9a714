namespace Epident.StructuralAnalysis;

/// <summary>
/// A function of time that the data show: a derivative of an output, of an input or of time itself. Order -1 is the
/// integral.
/// </summary>
/// <param name="Step">The step of the <see cref="RationalSystem"/> that is differentiated.</param>
/// <param name="Order">How often.</param>
internal readonly record struct Signal(int Step, int Order);
