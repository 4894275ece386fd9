namespace Dvpp.Core.Estimation;

/// <summary>The values that an unknown may take, mapped to an angle that the minimiser may move without bounds.</summary>
internal readonly record struct SearchRange(double Min, double Max, bool Logarithmic = false)
{
    /// <summary>The mapping is flat at its ends, so a search starts at least this many radians inside them.</summary>
    private const double Inset = 0.01;

    public double ValueAt(double angle)
    {
        var share = (1 - Math.Cos(angle)) / 2;
        return Logarithmic ? Min * Math.Pow(Max / Min, share) : double.Lerp(Min, Max, share);
    }

    public double AngleOf(double value)
    {
        var inside = Math.Clamp(value, Min, Max);
        var share = Logarithmic ? Math.Log(inside / Min) / Math.Log(Max / Min) : (inside - Min) / (Max - Min);
        return Math.Clamp(Math.Acos(1 - (2 * share)), Inset, Math.PI - Inset);
    }
}
