using System.Runtime.CompilerServices;

namespace Dvpp.Core.Frequency;

/// <summary>The checks by which the engine's values refuse what cannot be.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "Must be finite.");

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "Must not be negative.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) > 0 ? value : throw new ArgumentOutOfRangeException(name, value, "Must be above 0.");

    public static double? PositiveOrNull(double? value, string name) => value is { } given ? Positive(given, name) : null;

    public static double? NonNegativeOrNull(double? value, string name) => value is { } given ? NonNegative(given, name) : null;

    public static double Fraction(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(name, value, "Must be between 0 and 1.");
}
