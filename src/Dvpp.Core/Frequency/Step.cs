namespace Dvpp.Core.Frequency;

/// <summary>A lasting imbalance in MW that has occurred at its own instant. Negative lowers the frequency.</summary>
public readonly record struct Step(double TimeS, double Power);
