namespace Dvpp.Core.Frequency;

/// <summary>
/// The numbers are so far apart in size that no answer could be proved. The engine stops instead of guessing,
/// and the message gives the figures.
/// </summary>
public sealed class NumericalLimitException(string message) : Exception(message);
