namespace Dvpp.Core.Network;

/// <summary>A balanced AC network with only what is in service. Per-unit values are on <paramref name="BaseMva"/>.</summary>
/// <param name="SlackBus">Balances the power flow. It needs a generator that holds a voltage.</param>
internal sealed record PowerNetwork(
    double BaseMva, int SlackBus, IReadOnlyList<Bus> Buses, IReadOnlyList<Branch> Branches, IReadOnlyList<Generator> Generators);

/// <param name="ShuntMw">Drawn at 1 p.u.</param>
/// <param name="ShuntMvar">Injected at 1 p.u.: a capacitor is positive.</param>
internal sealed record Bus(int Id, double LoadMw = 0, double LoadMvar = 0, double ShuntMw = 0, double ShuntMvar = 0);

/// <summary>A pi section behind an ideal transformer at its from end.</summary>
/// <param name="ChargingPu">The whole line's susceptance.</param>
/// <param name="ShiftDeg">Positive delays the to end.</param>
internal sealed record Branch(
    int From, int To, double ResistancePu, double ReactancePu, double ChargingPu = 0, double TapRatio = 1, double ShiftDeg = 0);

/// <summary>Scheduled output. It is constant in time unless a <see cref="Machine"/> stands at its bus.</summary>
/// <param name="VoltagePu">The voltage that it holds in the power flow. Null to inject <paramref name="ReactiveMvar"/>.</param>
internal sealed record Generator(int Bus, double PowerMw, double? VoltagePu = null, double ReactiveMvar = 0);
