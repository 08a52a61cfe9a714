using System.Globalization;

namespace Epident;

/// <summary>A model's equations cannot be solved at the values given.</summary>
public sealed class SolveException : InputException
{
    internal SolveException(SolveFailure failure, double time)
        : base(Describe(failure, time)) => (Failure, Time) = (failure, time);

    /// <summary>What went wrong.</summary>
    public SolveFailure Failure { get; }

    /// <summary>How far the solver got.</summary>
    public double Time { get; }

    private static string Describe(SolveFailure failure, double time) =>
        string.Create(CultureInfo.InvariantCulture, $"The model cannot be solved past t = {time:G6}: ")
        + failure switch
        {
            SolveFailure.BlowUp =>
                "the solution blows up. Check the signs of the rates and the sizes of the parameters, and look for a divisor that reaches zero.",
            SolveFailure.NotANumber =>
                "a rate or an initial value is not a number. Look for a division by zero, or a root or logarithm of a negative.",
            SolveFailure.NoSteadyState =>
                "it reaches no steady state to start from. Look for a cycle, or for a state that only grows, such as a count of cases, and leave that out of the steady line.",
            SolveFailure.Chattering =>
                "a condition on the states switches back and forth without end. Replace the if by a smooth function: a flow that stops when S is empty can be nu*S/(S + 0.001).",
            _ => "the solver reached its step limit. Look for a very fast oscillation, or ask for a shorter time.",
        };
}
