using GnssDgps.Antennas;
using GnssDgps.Computing;
using GnssDgps.Corrections.Precise;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using GnssDgps.Products;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>
/// After a precise solution: says what each missing or ill-matched input costs, and adds up the errors that leave no residual.
/// The sigmas are judgements from the sizes of those effects, checked on the stations of docs/accuracy.md.
/// </summary>
internal sealed class PreciseCheck(Job job, PreciseOrbits orbits, PreciseCorrections corrections)
{
    /// <summary>Clocks further apart than this are those of an orbit file.</summary>
    private const double DenseClockS = 60;

    /// <summary>Ocean loading averages out over sessions longer than about half its main period.</summary>
    private const double LoadingAveragesS = 6 * 3600;

    /// <summary>The products' own frame on that day, and the loading by air and ground water.</summary>
    private static readonly Enu FrameSigmaM = new(0.003, 0.003, 0.006);

    /// <summary>Ocean loading at an ordinary site, within some hundred kilometres of a coast.</summary>
    private static readonly Enu LoadingSigmaM = new(0.003, 0.003, 0.012);

    /// <summary>An antenna's ionosphere-free phase centre lies up to 0.2 m above its reference point.</summary>
    private static readonly Enu ReceiverAntennaSigmaM = new(0.004, 0.004, 0.1);

    /// <summary>The satellites' antenna offsets, where none is known, do not average out over a day.</summary>
    private static readonly Enu SatelliteAntennasSigmaM = new(0.02, 0.02, 0.06);

    /// <summary>Successive IGS frames differ in scale by about a part in 10⁹, which their satellite antennas carry.</summary>
    private static readonly Enu OtherFrameSigmaM = new(0.002, 0.002, 0.012);

    /// <summary>Receiver antennas are calibrated afresh for each frame.</summary>
    private static readonly Enu OtherReceiverFrameSigmaM = new(0.001, 0.001, 0.004);

    /// <summary>With one band the code tells the ionosphere, and its lasting errors move the position: by 0.25 m at one station.</summary>
    private static readonly Enu OneBandSigmaM = new(0.1, 0.1, 0.15);

    private EnuCovariance unseen;

    /// <summary>The frame of the orbits of an instant, as their file names it; empty if it names none.</summary>
    public static string FrameOf(PreciseOrbits orbits, GpsTime time) => OrbitFileOf(orbits, time)?.Frame ?? "";

    /// <summary>Gives the covariance to add to every position.</summary>
    public EnuCovariance Judge(RoverEpoch[] track, SignalCatalog catalog, AntennaMatch[] antennas, bool hasTwoBands)
    {
        var period = new Period(track[0].Solution.Time, track[^1].Solution.Time);
        GpsTime middle = track[track.Length / 2].Solution.Time;
        SignalPair[] pairs = catalog.Pairs.ToArray();
        if (pairs.Length == 0)
        {
            return default;
        }

        Add(FrameSigmaM);
        if (!orbits.Tides.HasOceanLoading)
        {
            Add(job.Settings.RoverIsStatic ? LoadingSigmaM * Math.Min(1, LoadingAveragesS / (period.Last - period.First)) : LoadingSigmaM);
        }

        SatelliteId[] satellites = [.. pairs.Select(pair => pair.Satellite).Distinct().OrderBy(satellite => satellite.Index)];
        CheckReceiverAntenna(antennas);
        CheckSatelliteAntennas(satellites, middle);
        CheckFrames(satellites, antennas, period, middle);
        CheckClocks(pairs, period);
        if (!hasTwoBands)
        {
            Add(OneBandSigmaM);
            job.Warn(
                DiagnosticCode.OneBand,
                "The receiver has two bands on too few satellites, so the ionosphere is found from code less carrier. "
                + "Expect one to four decimetres after two hours, where two bands give centimetres.");
        }

        return unseen;
    }

    private static ProductFile? OrbitFileOf(PreciseOrbits orbits, GpsTime time) => orbits.Products.Files
        .Where(file => file.Kind == ProductKind.Orbits)
        .MinBy(file => Math.Max(0, Math.Max((file.First ?? time) - time, time - (file.Last ?? time))));

    /// <summary>
    /// The year of the ITRF that a name such as IGb14, ITRF2020 or IGS14_2178 stands for, in two digits; null if it has none.
    /// </summary>
    private static string? YearOf(string? name)
    {
        string digits = string.Concat((name ?? "").SkipWhile(letter => !char.IsAsciiDigit(letter)).TakeWhile(char.IsAsciiDigit));
        return name is ['I', ..] && digits.Length is 2 or 4 ? digits[^2..] : null;
    }

    private void Add(Enu sigmaM) =>
        unseen = unseen.Plus(new EnuCovariance(sigmaM.East * sigmaM.East, sigmaM.North * sigmaM.North, sigmaM.Up * sigmaM.Up, 0, 0, 0));

    private void CheckReceiverAntenna(AntennaMatch[] antennas)
    {
        if (antennas.Length == 0 || !Array.TrueForAll(antennas, antenna => antenna.IsCalibrated))
        {
            Add(ReceiverAntennaSigmaM);
            job.Warn(
                DiagnosticCode.AntennaNotFound,
                "The receiver's antenna has no calibration, so the position is that of its phase centre, "
                + "often 5 to 15 cm above its reference point. The height's sigma allows for that.");
        }
    }

    private void CheckSatelliteAntennas(SatelliteId[] satellites, GpsTime time)
    {
        SatelliteId[] lacking = Array.FindAll(satellites, satellite => corrections.AntennaOf(satellite) is null);
        job.Warn(satellites.SelectMany(satellite => job.Settings.Calibrations?.DamageOf(satellite) ?? []));
        if (lacking.Length == 0 || OrbitFileOf(orbits, time) is { IsAntennaPhaseCentre: true })
        {
            return;
        }

        Add(SatelliteAntennasSigmaM * ((double)lacking.Length / satellites.Length));
        string file = IgsNames.Antennas(time);
        string names = string.Join(", ", lacking.Take(InputLimits.NamedKinds))
            + (lacking.Length > InputLimits.NamedKinds ? " and more" : "");
        string message = lacking.Length == satellites.Length
            ? "No satellite's antenna has a calibration, and precise orbits are of the centre of mass. That costs 5 to 10 cm, "
                + $"mostly in height, and the sigmas allow for it. Give {file} with --antex."
            : $"The antennas of {names} have no calibration for that day, which leaves about 5 cm in their ranges, so they count for less. "
                + $"Give the newest {file} with --antex.";
        job.Warn(new Diagnostic(DiagnosticCode.SatelliteAntennaMissing, message) { Count = lacking.Length });
    }

    private void CheckFrames(SatelliteId[] satellites, AntennaMatch[] antennas, Period period, GpsTime middle)
    {
        string first = FrameOf(orbits, period.First);
        string last = FrameOf(orbits, period.Last);
        if (YearOf(first) != YearOf(last))
        {
            Add(OtherFrameSigmaM);
            job.Warn(
                DiagnosticCode.FrameMismatch,
                $"The orbits change from the frame {first} to {last} within the recording, which costs about a centimetre. "
                + "Use products of one series.");
        }

        ProductFile? file = OrbitFileOf(orbits, middle);
        string? year = YearOf(file?.AntennaModel) ?? YearOf(file?.Frame);
        bool IsOther(string? frame) => year is not null && YearOf(frame) is { } own && own != year;
        string?[] frames = Array.ConvertAll(satellites, satellite => corrections.AntennaOf(satellite)?.ModelFrame);
        string?[] others = Array.FindAll(frames, IsOther);
        if (others.Length > 0)
        {
            Add(OtherFrameSigmaM * ((double)others.Length / frames.Length));
            job.Warn(
                DiagnosticCode.FrameMismatch,
                Invariant($"The products were made with the antennas of IGS{year}, but {others.Length} of the {frames.Length} satellites' ")
                + $"calibrations are of {others[0]}. That costs up to 1 or 2 cm in height. Give igs{year}.atx with --antex.");
        }
        else if (Array.Find(antennas, antenna => IsOther(antenna.ModelFrame)) is { } receiver)
        {
            Add(OtherReceiverFrameSigmaM);
            job.Warn(
                DiagnosticCode.FrameMismatch,
                $"The products were made with the antennas of IGS{year}, but the calibration of '{receiver.Type}' is of "
                + $"{receiver.ModelFrame}. That costs some millimetres, and for a few antennas a centimetre of height. "
                + $"Give igs{year}.atx with --antex.");
        }
    }

    private void CheckClocks(SignalPair[] pairs, Period period)
    {
        if (orbits.Products.Files.FirstOrDefault(file => file.PredictedFrom <= period.Last && file.Last >= period.First) is { } predicted)
        {
            job.Warn(
                DiagnosticCode.ProductMissing,
                $"'{predicted.Name}' is predicted from {predicted.PredictedFrom} on, and predicted clocks leave decimetres. "
                + $"Use {IgsNames.RapidOrbits(period.Last)} once it appears, within two days.");
        }

        double intervalS = Quantiles.Median(Array.ConvertAll(pairs, pair => pair.Products?.ClockIntervalS ?? 0));
        if (intervalS > DenseClockS && job.Settings.Mode != ProcessingMode.Code)
        {
            job.Warn(
                DiagnosticCode.ProductMissing,
                Invariant($"The satellites' clocks are {intervalS / 60:0.#} minutes apart, and are centimetres off in between. ")
                + "That makes a session of an hour or two, or a moving track, two to five times less accurate; a whole day loses little. "
                + $"The sigmas allow for it. Add the 30 s clocks that go with the orbits: the IGS's are {IgsNames.Clocks(period.First)}.");
        }
    }
}
