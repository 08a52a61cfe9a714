using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>All that can be seen of a <see cref="Search"/> from outside. It is too little to go on searching from.</summary>
internal sealed record Standing(
    double[] Best,
    double BestLoss,
    double FirstLoss,
    double EarlierLoss,
    int Evaluations,
    int EarlierEvaluations,
    Accuracy Accuracy,
    bool IsOverBudget,
    StopReason? Stop = null
);
