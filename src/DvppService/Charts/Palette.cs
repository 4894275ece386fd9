using OxyPlot;

namespace DvppService.Charts;

/// <summary>The colours of every chart: Okabe and Ito's set, which stays distinct under colour blindness.</summary>
internal static class Palette
{
    public static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    public static readonly OxyColor Orange = OxyColor.FromRgb(0xE6, 0x9F, 0x00);
    public static readonly OxyColor Green = OxyColor.FromRgb(0x00, 0x9E, 0x73);
    public static readonly OxyColor Purple = OxyColor.FromRgb(0xCC, 0x79, 0xA7);
    public static readonly OxyColor Sky = OxyColor.FromRgb(0x56, 0xB4, 0xE9);

    /// <summary>Also the colour of limits and of what breaks them.</summary>
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(0xD5, 0x5E, 0x00);

    public static readonly OxyColor Ink = OxyColor.FromRgb(0x1F, 0x23, 0x28);
    public static readonly OxyColor Note = OxyColor.FromRgb(0x4D, 0x55, 0x5E);
    public static readonly OxyColor Frame = OxyColor.FromRgb(0x8C, 0x95, 0x9F);
    public static readonly OxyColor Grid = OxyColor.FromRgb(0xE8, 0xEB, 0xEE);

    private static readonly OxyColor[] Order = [Blue, Orange, Green, Purple, Sky, Vermilion, Note];

    /// <summary>How many series can be told apart by colour.</summary>
    public static int Count => Order.Length;

    public static OxyColor Series(int index) => Order[index % Order.Length];

    /// <summary>An opaque tint, for a fill under lines.</summary>
    public static OxyColor Pale(OxyColor colour, double strength = 0.25) =>
        OxyColor.Interpolate(OxyColors.White, colour, strength);
}
