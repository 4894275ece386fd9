namespace Dvpp.Core.Frequency;

/// <summary>Virtual inertia and damping, of the whole plant or of one resource.</summary>
public readonly record struct Setting
{
    public Setting(double inertia, double damping) =>
        (Inertia, Damping) = (Require.NonNegative(inertia), Require.NonNegative(damping));

    /// <summary>MW·s.</summary>
    public double Inertia { get; }

    /// <summary>MW/Hz.</summary>
    public double Damping { get; }

    public static Setting Sum(IEnumerable<Setting> shares) =>
        shares.Aggregate(default(Setting), (sum, share) => new(sum.Inertia + share.Inertia, sum.Damping + share.Damping));
}
