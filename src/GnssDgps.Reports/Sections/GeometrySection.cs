using GnssDgps.Positioning;
using GnssDgps.Ranging;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Dilution of precision and numbers of satellites: Ali and Montenegro (2014), figures 5 to 7.</summary>
internal static class GeometrySection
{
    public static void Write(Page page, CancellationToken cancellationToken)
    {
        Mask[] masks = [new(5, Palette.Green, page.Timeline), new(10, Palette.Blue, page.Timeline), new(30, Palette.Orange, page.Timeline)];
        var placed = new List<(SatelliteResult Satellite, double ElevationDeg)>();
        var above = new List<SatelliteResult>();
        for (int i = 0; i < page.Epochs.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            placed.Clear();
            foreach (SatelliteResult satellite in page.Epochs[i].Satellites)
            {
                if (satellite.Status != SatelliteStatus.SystemNotSelected && satellite.ElevationDeg is var elevationDeg and not double.NaN)
                {
                    placed.Add((satellite, elevationDeg));
                }
            }

            // With no position there are no directions, which is not the same as an empty sky.
            foreach (Mask mask in placed.Count > 0 ? masks : [])
            {
                above.Clear();
                foreach ((SatelliteResult satellite, double elevationDeg) in placed)
                {
                    if (elevationDeg >= mask.Degrees)
                    {
                        above.Add(satellite);
                    }
                }

                mask.Count.Add(i, above.Count);
                mask.Pdop.Add(i, DilutionOfPrecision.Of(above)?.Position ?? double.NaN);
            }
        }

        Plot counts = Plot.Lines(
            "Satellites by elevation mask", page.Timeline, masks.Select(mask => (mask.Name, mask.Colour, mask.Count)), Scale.Count);
        counts.Note = "Tracked satellites with a known direction, whatever mask was used for the positions.";
        Plot dilution =
            Plot.Lines("PDOP by elevation mask", page.Timeline, masks.Select(mask => (mask.Name, mask.Colour, mask.Pdop)), Scale.Ratio);
        dilution.Note = "Lower is better. A line breaks where fewer than four satellites are left.";
        page.Grid(Tracked(page), Dilution(page), counts, dilution);
    }

    private static Plot Tracked(Page page) => Plot.Lines(
        "Satellites visible and used",
        page.Timeline,
        [
            ("visible", Palette.Grey, page.Trace(epoch => epoch.SatellitesVisible)),
            ("used", Palette.Blue, page.Trace(epoch => epoch.SatellitesUsed)),
        ],
        Scale.Count);

    private static Plot Dilution(Page page) => Plot.Lines(
        "Dilution of precision",
        page.Timeline,
        [
            ("GDOP", Palette.Purple, page.Trace(epoch => epoch.Dop?.Geometric)),
            ("PDOP", Palette.Blue, page.Trace(epoch => epoch.Dop?.Position)),
            ("TDOP", Palette.Green, page.Trace(epoch => epoch.Dop?.Time)),
        ],
        Scale.Ratio);

    private sealed record Mask(int Degrees, string Colour, Timeline Timeline)
    {
        public string Name => $"{Words.Whole(Degrees)}°";

        public Trace Count { get; } = new(Timeline);

        public Trace Pdop { get; } = new(Timeline);
    }
}
