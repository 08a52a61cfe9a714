namespace Epident.Models;

internal enum Op : byte
{
    Constant,

    /// <summary>A name of the model: a state, a constant, an unknown or time.</summary>
    Symbol,

    /// <summary>A place in a compiled kernel's memory.</summary>
    Slot,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Abs,
    Min,
    Max,
    Floor,
    Tanh,

    /// <summary>The second argument where the first, the guard, is above zero; the third elsewhere.</summary>
    Select,

    /// <summary>Growth of the first argument over a window: the second argument, or the sampling interval if that is zero.</summary>
    Increase,

    /// <summary>The spectral radius of the square matrix whose entries are the arguments, row by row.</summary>
    Radius,

    /// <summary>The slope of that radius as the matrix, which is the first half of the arguments, moves by the second half.</summary>
    RadiusSlope,

    /// <summary>A call as it was typed, with the function's name first. It is only ever shown.</summary>
    Call,

    // The likelihoods need these four. They are not part of the model language and are never differentiated.
    Log1P,
    StirlingError,
    StirlingErrorSlope,
    DispersionInformation,
}

/// <summary>An immutable node of an <see cref="ExpressionGraph"/>. Equal expressions are the same object.</summary>
internal sealed class Expr(ExpressionGraph graph, int id, Op op, Expr[] arguments, double value, string name, Slot slot)
{
    public ExpressionGraph Graph { get; } = graph;

    public int Id { get; } = id;

    public Op Op { get; } = op;

    public IReadOnlyList<Expr> Arguments { get; } = arguments;

    public double Value { get; } = value;

    public string Name { get; } = name;

    public Slot Slot { get; } = slot;

    public bool IsZero => Is(0);

    public Expr this[int index] => Arguments[index];

    public bool Is(double constant) => Op == Op.Constant && Value == constant;

    public static Expr operator +(Expr left, Expr right) => left.Graph.Apply(Op.Add, left, right);

    public static Expr operator -(Expr left, Expr right) => left.Graph.Apply(Op.Subtract, left, right);

    public static Expr operator *(Expr left, Expr right) => left.Graph.Apply(Op.Multiply, left, right);

    public static Expr operator /(Expr left, Expr right) => left.Graph.Apply(Op.Divide, left, right);

    public static Expr operator -(Expr operand) => operand.Graph.Apply(Op.Negate, operand);

    public static Expr operator +(Expr left, double right) => left + left.Graph.Constant(right);

    public static Expr operator -(Expr left, double right) => left - left.Graph.Constant(right);

    public static Expr operator *(double left, Expr right) => right.Graph.Constant(left) * right;

    public static Expr operator /(double left, Expr right) => right.Graph.Constant(left) / right;

    public Expr Apply(Op function) => Graph.Apply(function, this);

    /// <summary>The first expression where this one is above zero, the second elsewhere.</summary>
    public Expr IfPositive(Expr then, Expr otherwise) => Graph.Apply(Op.Select, this, then, otherwise);

    public override string ToString() => ExpressionText.Format(this);
}

/// <summary>The vector at <paramref name="Index"/> of a kernel's buffer number <paramref name="Buffer"/>.</summary>
internal readonly record struct Slot(int Buffer, int Index);
