namespace Epident.Models;

/// <summary>Says why a model's <c>infected</c> line gives no R0, in words that follow the line's number.</summary>
internal sealed class NoR0Exception(string reason) : Exception(reason);
