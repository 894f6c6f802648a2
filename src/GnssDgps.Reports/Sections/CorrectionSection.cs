using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>The base's pseudorange corrections over the rover's span.</summary>
internal static class CorrectionSection
{
    public static void Write(Page page)
    {
        Axis axis = page.Timeline.Axis;
        EpochCorrections[] epochs =
        [
            .. page.Result.Corrections.Epochs.Where(
                epoch => axis.Share(page.Seconds(epoch.Time)) is >= 0 and <= 1 && epoch.Factors.Count > 0),
        ];
        if (epochs.Length < 2)
        {
            // The recording is shorter than the base's interval.
            epochs =
            [
                .. page.Epochs.Where(epoch => epoch.IsDifferential)
                    .Select(epoch => page.Result.Corrections.At(epoch.Time, double.MaxValue))
                    .OfType<EpochCorrections>(),
            ];
        }

        if (epochs.Length == 0)
        {
            page.Html.Note("There are no corrections for the rover's span.");
            return;
        }

        Timeline timeline = page.TimelineOf(epochs.Select(epoch => epoch.Time), axis);
        var traces = new Dictionary<(SatelliteId Satellite, SignalId Signal), Trace>();
        for (int i = 0; i < epochs.Length; i++)
        {
            foreach (CorrectionFactor factor in epochs[i].Factors)
            {
                if (!traces.TryGetValue((factor.Satellite, factor.Signal), out Trace? trace))
                {
                    traces[(factor.Satellite, factor.Signal)] = trace = new Trace(timeline, columnCount: 240);
                }

                trace.Add(i, factor.CodeM);
            }
        }

        page.Html.Note("What the base says to add to each satellite's pseudorange, on its first signal, with the base's clock removed.");
        var firstSignals = traces.Where(each => !each.Value.Extent.IsEmpty).GroupBy(each => each.Key.Satellite)
            .Select(signals => signals.MinBy(each => (each.Key.Signal.Band, each.Key.Signal.Attribute)))
            .OrderBy(each => each.Key.Satellite.Number);
        page.Grid(firstSignals.GroupBy(each => each.Key.Satellite.System).OrderBy(system => system.Key).Select(system => Plot.Lines(
            $"{system.Key.Name()} corrections (m)",
            timeline,
            system.Select(each => ($"{each.Key.Satellite} {each.Key.Signal}", Palette.Nth(each.Key.Satellite.Number), each.Value)))));
    }
}
