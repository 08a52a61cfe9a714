namespace Epident;

/// <summary>A model, a file or a setting cannot be used. The message names the cause and what to do.</summary>
public class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>Empty, because the fault lies in the input and a notebook would print the trace under the message.</summary>
    public override string StackTrace => "";

    /// <summary>The message alone.</summary>
    public override string ToString() => Message;
}
