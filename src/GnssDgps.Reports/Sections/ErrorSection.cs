using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>Positions with and without corrections: Ali and Montenegro (2014), figures 2 to 4 and table 2.</summary>
/// <remarks>With no corrections, the track is compared with its single epochs in the same way.</remarks>
internal static class ErrorSection
{
    private static readonly Terms Correcting = new("standalone", "corrected", "without corrections", "with corrections");
    private static readonly Terms Smoothing = new("single-epoch", "smoothed", "of single epochs", "of the track");

    /// <summary>Null where there is nothing to compare: no corrections, no smoothing and no known position.</summary>
    public static string? Heading(Page page) => page switch
    {
        { Options.KnownPosition: not null } => "Errors",
        { IsCorrected: true } => "Effect of the corrections",
        _ => HasTwoKinds(page) ? "Effect of the smoothing" : null,
    };

    public static void Write(Page page)
    {
        Terms terms = page.IsCorrected ? Correcting : Smoothing;
        Ecef? Final(EpochSolution epoch) => page.IsSolved(epoch) ? epoch.Position : null;
        Offsets Raw(string name, Func<EpochSolution, Ecef?> reference) =>
            new(page, name, Palette.Orange, epoch => epoch.StandalonePosition, reference);
        Offsets[] Both(Ecef point)
        {
            var final = new Offsets(page, terms.FinalSeries, Palette.Blue, Final, _ => point);
            return HasTwoKinds(page) ? [Raw(terms.RawSeries, _ => point), final] : [final];
        }

        Ecef? known = page.Options.KnownPosition;
        Offsets[] series = known is { } truth ? Both(truth) : [Raw($"{terms.Raw} less {terms.Final}", Final)];
        if (known is { } point && series is [var standalone, var corrected] && ByPosition(page, point) is { } shifted)
        {
            series = [standalone, shifted, corrected];
        }

        if (!series.Any(each => each.Pairs.Any()))
        {
            page.Html.Note(known is null
                ? $"No epoch has both a {terms.Raw} and a {terms.Final} position, so there is nothing to compare."
                : "No epoch has a position to compare with the known one.");
            return;
        }

        page.Html.Note(known is null
            ? $"No known position was given. These figures show how far the {terms.Raw} positions lie from the {terms.Final} ones, "
                + "not the error of either."
            : "Each epoch's position less the known position.");
        if (series.Length == 3)
        {
            page.Html.Note("Position differential subtracts the base's own standalone error from the rover's standalone position. "
                + "It cancels errors only while both use the same satellites. Correction factors work per satellite, and so always do.");
        }

        string noun = known is null ? "difference" : "error";
        Plot Over(string name, Func<Ecef, Enu, double> part) =>
            Plot.Lines(
                $"{name} {noun} (m)", page.Timeline, series.Select(each => (each.Name, each.Colour, each.Trace(part))), Scale.WithZero);
        Plot radial = Over("Radial", (offset, _) => offset.Length);
        page.Grid(known is null ? [radial] : [radial, CloseUp(page, series[^1])]);
        Plot[] axes =
        [
            Over("East", (_, local) => local.East), Over("North", (_, local) => local.North), Over("Up", (_, local) => local.Up),
            Over("Earth-fixed X", (offset, _) => offset.X),
            Over("Earth-fixed Y", (offset, _) => offset.Y),
            Over("Earth-fixed Z", (offset, _) => offset.Z),
        ];
        page.Html.Box("grid three", () => Array.ForEach(axes, plot => plot.Write(page.Html)));
        (Offsets[] clouds, string centre) = known is not null ? (series, "known")
            : page.Result.Static is { } atRest ? (Both(atRest.Position), "static")
            : (series, terms.Final);
        page.Grid(
            Cloud("Positions from above", "north", local => local.North, clouds, centre),
            Cloud("Positions from the south", "up", local => local.Up, clouds, centre));
        string grid = series.Length == 3 ? "grid three" : "grid";
        string Title(Offsets each) => known is null ? "Statistics of the difference (m)" : $"Statistics {each.Name} (m)";
        page.Html.Box(grid, () => Array.ForEach(series, each => WriteStatistics(page.Html, Title(each), each, series.Length == 1)));
    }

    /// <summary>The errors of position differential; null where it gives no position.</summary>
    private static Offsets? ByPosition(Page page, Ecef truth)
    {
        Dictionary<EpochSolution, Ecef?> positions = page.Epochs.Zip(PositionDifferential.Positions(page.Result)).ToDictionary();
        var offsets = new Offsets(page, "by position differential", Palette.Green, epoch => positions[epoch], _ => truth);
        return offsets.Pairs.Any() ? offsets : null;
    }

    /// <summary>Whether the track differs from the epochs' own uncorrected positions.</summary>
    private static bool HasTwoKinds(Page page) => page.IsCorrected || page.Result.Mode != ProcessingMode.Code;

    /// <summary>The corrected errors on a scale of their own, since the standalone ones can be a hundred times larger.</summary>
    private static Plot CloseUp(Page page, Offsets corrected) => Plot.Lines(
        $"Error {corrected.Name} (m)",
        page.Timeline,
        [
            ("up", Palette.Grey, corrected.Trace((_, local) => local.Up)),
            ("east", Palette.Green, corrected.Trace((_, local) => local.East)),
            ("north", Palette.Purple, corrected.Trace((_, local) => local.North)),
        ],
        Scale.WithZero);

    private static Plot Cloud(string title, string upName, Func<Enu, double> up, Offsets[] series, string centre)
    {
        IEnumerable<Enu> all = series.SelectMany(each => each.Locals);
        Plot plot = Plot.Map(title, "east", upName, Extent.Of(all.Select(local => local.East)).With(0), Extent.Of(all.Select(up)).With(0));
        foreach (Offsets each in series)
        {
            plot.Scatter(each.Name, each.Colour, each.Locals.Select(local => (local.East, up(local))), 4, "opacity:.8");
        }

        plot.CrossHairs($"{centre} position", Palette.Ink);
        return plot;
    }

    private static void WriteStatistics(Markup html, string heading, Offsets series, bool isWide) => html.Card(
        heading,
        () =>
        {
            if (ErrorStatistics.Between(series.Pairs) is not { } errors)
            {
                html.Note("No epoch has such a position.");
                return;
            }

            static (string?, string[]) Row(string name, params double[] values) =>
                (null, [name, .. values.Select(value => Words.Number(value))]);
            (string?, string[]) Sizes(string name, Func<ErrorRange, double> value) =>
                Row(name, value(errors.X), value(errors.Y), value(errors.Z), value(errors.Norm));
            (string?, string[]) Local(string name, Enu value) => Row(name, value.East, value.North, value.Up, value.Length);
            (string?, string[]) Within(int percent) =>
                errors.Percentile(percent) is var size
                    ? Row($"{Words.Whole(percent)}% within", size.HorizontalM, size.VerticalM, size.NormM)
                    : default;
            html.Table(
                ["", "X", "Y", "Z", "Norm"],
                [Sizes("Minimum", each => each.MinimumM), Sizes("Maximum", each => each.MaximumM), Sizes("Mean", each => each.MeanM)]);
            html.Table(["", "East", "North", "Up", "3D"], [Local("Bias", errors.BiasM), Local("RMS", errors.RmsM)]);
            html.Table(["", "Horizontal", "Vertical", "3D"], [Within(50), Within(95)]);
            html.Note($"Over {Words.Count(errors.Count, "epoch")}. X, Y and Z are Earth-fixed, without sign.");
        },
        isWide ? "wide" : "");

    /// <summary>The words for the two kinds of position: as adjectives, and as the names of their series.</summary>
    private sealed record Terms(string Raw, string Final, string RawSeries, string FinalSeries);

    /// <summary>One kind of position less its reference, at the epochs that have both.</summary>
    private sealed class Offsets(
        Page page, string name, string colour, Func<EpochSolution, Ecef?> position, Func<EpochSolution, Ecef?> reference)
    {
        private readonly (Ecef Fixed, Enu Local)?[] offsets = Array.ConvertAll(
            page.Epochs,
            epoch => (position(epoch), reference(epoch)) is ({ } to, { } from) ? (to - from, to.RelativeTo(from)) : ((Ecef, Enu)?)null);

        public string Name => name;

        public string Colour => colour;

        public IEnumerable<Enu> Locals => offsets.Where(offset => offset is not null).Select(offset => offset!.Value.Local);

        public IEnumerable<(Ecef, Ecef)> Pairs =>
            page.Epochs.Where((_, i) => offsets[i] is not null).Select(epoch => (position(epoch)!.Value, reference(epoch)!.Value));

        public Trace Trace(Func<Ecef, Enu, double> part) =>
            Drawing.Trace.Of(page.Timeline, i => offsets[i] is { } offset ? part(offset.Fixed, offset.Local) : null);
    }
}
