using System.Globalization;
using System.Text;
using GnssDgps.Analysis;
using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>The few lines that tell a person how a run went.</summary>
internal sealed class Summary(GeoidGrid? geoid)
{
    private const int ReasonsShown = 3;

    private readonly StringBuilder text = new();

    public static string Of(
        DgpsResult result, string photoLines, Ecef? truth, ConstellationComparison? constellations, GeoidGrid? geoid = null)
    {
        var summary = new Summary(geoid);
        summary.AddSetUp(result);
        summary.AddEpochs(result);
        summary.AddStatic(result, truth);
        summary.text.Append(photoLines);
        summary.AddSystems(constellations);
        if (truth is { } point)
        {
            string title = result.CorrectionSource == CorrectionSource.None ? "from the known position" : "without corrections";
            summary.AddErrors(title, ErrorStatistics.WithoutCorrections(result, point));
            summary.AddErrors("by position differential", ErrorStatistics.WithPositionDifferential(result, point));
            summary.AddErrors("with corrections", ErrorStatistics.WithCorrections(result, point));
        }

        return Terminal.Printable(summary.text.ToString());
    }

    /// <summary>The lines about a located base alone.</summary>
    public static string OfBase(BaseSite site)
    {
        var summary = new Summary(geoid: null);
        summary.AddBase(site);
        summary.AddFrame(site.Frame);
        return Terminal.Printable(summary.text.ToString());
    }

    private static string Antenna(Enu offset) => offset.Horizontal == 0 ? FormattableString.Invariant($"{offset.Up:F3} m") : $"{offset} m";

    private static string Sigmas(double horizontalM, double verticalM) =>
        FormattableString.Invariant($"   median sigma {horizontalM:F3} m horizontal, {verticalM:F3} m vertical");

    private void Line(string label, FormattableString content) =>
        text.Append(label.PadRight(16)).Append(content.ToString(CultureInfo.InvariantCulture)).Append('\n');

    private void AddSetUp(DgpsResult result)
    {
        Line(result.HasBase ? "Rover" : "Receiver", $"{result.RoverName}");
        Line("Span", $"{result.Epochs[0].Time} to {result.Epochs[^1].Time}");
        if (!result.HasBase)
        {
            Line("Antenna height", $"{Antenna(result.Rover.AntennaOffset)}");
            AddAntennas("Antenna", result.RoverAntennas);
            AddFrame(result.Frame);
            return;
        }

        if (result.Base is { } site)
        {
            AddBase(site);
        }

        AddFrame(result.Frame);
        Line(
            "Antenna heights",
            $"{(result.Base is null ? "" : $"base {Antenna(result.Base.AntennaOffset)}, ")}rover {Antenna(result.Rover.AntennaOffset)}");
        AddAntennas("Base antenna", result.BaseAntennas);
        AddAntennas("Rover antenna", result.RoverAntennas);
    }

    private void AddBase(BaseSite site)
    {
        string source = site.Source switch
        {
            BasePositionSource.Given => "as given",
            BasePositionSource.File => "from its file; not known to be surveyed",
            BasePositionSource.Averaged => "averaged from its own solutions; metres off",
            BasePositionSource.PreciseProducts => "located with precise products",
            BasePositionSource.Sbas => "located with SBAS",
            BasePositionSource.Moving => "moving; its own standalone position at the start",
            _ => "from the corrections",
        };
        AddPlace("Base position", site.Marker, source);
        if (site.Covariance is { } covariance)
        {
            Line("  ECEF", $"{site.Marker} m");
            Line("  sigma", $"{covariance.StandardDeviation} m");
        }
    }

    private void AddPlace(string label, Ecef position, string remark)
    {
        Geodetic place = position.ToGeodetic();
        Line(label, $"{place} above the ellipsoid ({remark})");
        if (geoid is null)
        {
            return;
        }

        string grid = Path.GetFileName(geoid.Name);
        if (geoid.UndulationM(place.LatitudeDeg, place.LongitudeDeg) is { } undulationM)
        {
            Line("  height", $"{place.HeightM - undulationM:F3} m above sea level ({grid})");
        }
        else
        {
            Line("  height", $"above sea level is not known: {grid} has no value there");
        }
    }

    private void AddFrame(CoordinateFrame? frame)
    {
        if (frame is not null)
        {
            Line("Frame", $"{frame}");
            Line("", $"{frame.Note}");
        }
    }

    private void AddAntennas(string label, IReadOnlyList<AntennaMatch> antennas)
    {
        for (int i = 0; i < antennas.Count; i++)
        {
            Line(i == 0 ? label : "  then", $"{antennas[i]}");
        }
    }

    private void AddEpochs(DgpsResult result)
    {
        int total = result.Epochs.Count;
        Line("Epochs", $"{total} in {result.Mode.ToString().ToLowerInvariant()} mode");
        foreach (QualityShare share in QualityShare.Of(result))
        {
            string accuracy = share.Sigma is { } own ? Sigmas(own.HorizontalM, own.VerticalM) : "";
            Line("  " + share.Key, $"{share.Count,-7} {100.0 * share.Count / total,5:F1}%{accuracy}");
            if (share.AbsoluteSigma is { } absolute && absolute != share.Sigma)
            {
                Line("    absolute", $"{"",14}{Sigmas(absolute.HorizontalM, absolute.VerticalM)}, with the base's");
            }
        }

        if (WorstStretch.Of(result) is { } worst)
        {
            string sigma = Sigmas(worst.HorizontalSigmaM, worst.VerticalSigmaM);
            Line("Worst stretch", $"{worst.EpochCount,-7} {100.0 * worst.EpochCount / total,5:F1}%{sigma}");
            Line("", $"{worst.Span.Start} to {worst.Span.End}");
        }

        IReadOnlyList<ReasonCount> reasons = result.Reasons();
        for (int i = 0; i < Math.Min(reasons.Count, ReasonsShown); i++)
        {
            EpochReason reason = reasons[i].Reason;
            Line(i == 0 ? "Reasons" : "", $"{reasons[i].Count} x {reason.Key()}: {reason.Describe(result.CorrectionSource)}");
        }
    }

    private void AddStatic(DgpsResult result, Ecef? truth)
    {
        if (result.Static is not { } atRest)
        {
            return;
        }

        string quality = atRest.Quality.Key(atRest.CorrectionSource);
        AddPlace("Static position", atRest.Position, FormattableString.Invariant($"{quality}, {atRest.EpochCount} epochs"));
        Line("  ECEF", $"{atRest.Position} m");
        Line("  sigma", $"{atRest.Covariance.StandardDeviation} m");
        if (result.HasBase && result.AbsoluteCovariance(atRest.Covariance) is { } absolute)
        {
            Line("    absolute", $"{absolute.StandardDeviation} m, with the base's");
        }

        if (truth is { } point)
        {
            Line("  error", $"{atRest.Position.RelativeTo(point)} m");
        }
    }

    private void AddSystems(ConstellationComparison? comparison)
    {
        foreach (ConstellationAccuracy each in comparison?.Systems ?? [])
        {
            string against = comparison!.KnownPosition is null ? "from the track of all systems" : "from the known position";
            string outcome = each.Errors is not { } errors ? each.Reason ?? ""
                : FormattableString.Invariant($"{each.SolvedCount} epochs, {each.MeanSatellitesUsed:F1} satellites, ")
                    + FormattableString.Invariant($"3D RMS {errors.RmsM.Length:F3} m {against}");
            Line($"{each.System?.Name()} alone", $"{outcome}");
        }
    }

    private void AddErrors(string title, ErrorStatistics? errors)
    {
        if (errors is null)
        {
            return;
        }

        text.Append(CultureInfo.InvariantCulture, $"\nError {title}, in metres, over {errors.Count} epochs\n");
        Line("", $"{"X",9}{"Y",9}{"Z",9}{"norm",9}");
        void Row(string label, Func<ErrorRange, double> value) =>
            Line(label, $"{value(errors.X),9:F3}{value(errors.Y),9:F3}{value(errors.Z),9:F3}{value(errors.Norm),9:F3}");
        Row("  minimum", range => range.MinimumM);
        Row("  maximum", range => range.MaximumM);
        Row("  mean", range => range.MeanM);
        Line("  RMS", $"east {errors.RmsM.East:F3}, north {errors.RmsM.North:F3}, up {errors.RmsM.Up:F3}, 3D {errors.RmsM.Length:F3}");
        foreach (int percent in (ReadOnlySpan<int>)[50, 95])
        {
            ErrorPercentile size = errors.Percentile(percent);
            double horizontal = size.HorizontalM;
            double vertical = size.VerticalM;
            double norm = size.NormM;
            Line(FormattableString.Invariant($"  {percent}% within"), $"horizontal {horizontal:F3}, vertical {vertical:F3}, 3D {norm:F3}");
        }
    }
}
