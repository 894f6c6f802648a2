using System.Globalization;
using System.Text.RegularExpressions;
using GnssDgps.Atmosphere;
using GnssDgps.Corrections.Sbas;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;
using Xunit.Abstractions;

namespace GnssDgps.Tests.Corrections.Sbas;

public sealed partial class RealMessageTests(ITestOutputHelper output)
{
    private const double SinMask = 0.1736;

    /// <summary>MSAS, KASS and BDSBAS each find the errors of the broadcast orbits and clocks from stations of their own.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData(137, 134)]
    [InlineData(137, 130)]
    [InlineData(134, 130)]
    public void Corrected_ranges_are_nearer_to_another_providers_than_the_broadcast_ones(int prn, int otherPrn)
    {
        string folder = Repository.Shared("sbas/msas-2025-046-messages");
        var archive = new SbasArchive([.. SbasMessages.Load(Path.Combine(folder, "046r_sbas.txt.gz")).All]);
        var orbits = new BroadcastOrbits(GnssReader.ReadNavigation(Path.Combine(folder, "046r_rnx.nav.gz")));
        var koreaStrait = new LocalFrame(new Geodetic(34.5, 129.5, 0).ToEcef());
        List<(double OwnM, double OtherM, double VarianceM2)> pairs = [];
        for (int minute = 5; minute < 60; minute++)
        {
            GpsTime time = archive.First.AddSeconds(60 * minute);
            Dictionary<int, Range> own = RangesAt(koreaStrait, time, archive.At(time).Single(geo => geo.Prn == prn), orbits);
            Dictionary<int, Range> other = RangesAt(koreaStrait, time, archive.At(time).Single(geo => geo.Prn == otherPrn), orbits);
            int[] shared = [.. own.Keys.Where(number => other.TryGetValue(number, out Range? twin) && twin.Iode == own[number].Iode)];

            // A receiver's clock takes up what all its ranges have in common.
            pairs.AddRange(shared.Select(number => (
                own[number].CorrectionM - shared.Average(each => own[each].CorrectionM),
                other[number].CorrectionM - shared.Average(each => other[each].CorrectionM),
                own[number].VarianceM2 + other[number].VarianceM2)));
        }

        double broadcastM = Math.Sqrt(pairs.Average(pair => pair.OtherM * pair.OtherM));
        double correctedM = Math.Sqrt(pairs.Average(pair => Math.Pow(pair.OwnM - pair.OtherM, 2)));
        double sigmas = Math.Sqrt(pairs.Average(pair => Math.Pow(pair.OwnM - pair.OtherM, 2) / pair.VarianceM2));
        output.WriteLine($"{prn} against {otherPrn}, {pairs.Count} ranges: broadcast {broadcastM:F2} m, "
            + $"corrected {correctedM:F2} m, {sigmas:F2} sigmas");
        pairs.Should().HaveCountGreaterThan(200);
        correctedM.Should().BeLessThan(broadcastM);
        sigmas.Should().BeLessThan(1, "the errors that both share do not show here");
    }

    /// <summary>RTKLIB applies no range rate, so the fast corrections are compared as sent.</summary>
    [TheoryNeeding(Needs.SharedData, "rnx2rtkp")]
    [InlineData("msas-2008-147-short", 129, "2008/05/26", "06:04:00")]
    [InlineData("egnos-immenstaad-2012-299", 120, "2012/10/25", "12:25:00")]
    public void Orbits_and_clocks_get_the_corrections_that_rnx2rtkp_gives_them(string name, int prn, string day, string until)
    {
        var archive = new SbasArchive([.. SbasMessages.Load(Repository.Shared($"sbas/{name}/receiver.sbs")).All]);
        var orbits = new BroadcastOrbits(GnssReader.ReadNavigation(Repository.Shared($"sbas/{name}/receiver.nav")));
        List<double> gapsM = [];
        foreach (Match traced in TracedCorrection().Matches(Trace(name, prn, day, until)))
        {
            double Number(int group) => double.Parse(traced.Groups[group].Value, CultureInfo.InvariantCulture);
            var moment = new Moment(GpsTime.FromCalendar(DateTime.Parse(traced.Groups[1].Value, CultureInfo.InvariantCulture)), default);
            SatelliteMessages? messages = archive.At(moment.Time).SingleOrDefault(geo => geo.Prn == prn)
                ?.Of(new SatelliteId(GnssSystem.Gps, (int)Number(2)), moment);

            double? GapM(double shiftS)
            {
                Moment shifted = moment with { Time = moment.Time.AddSeconds(shiftS) };
                if (messages?.At(shifted, orbits, new Ecef(0, 0, 1), Degradation.None, 1) is not { } correction)
                {
                    return null;
                }

                double orbitM = (correction.PositionM - new Ecef(Number(3), Number(4), Number(5))).Length;
                double clockM = Math.Abs(correction.ClockM - correction.FastM - Number(6));
                double fastM = Math.Abs(messages.Fast.Latest(shifted, 180)!.Value.Value.RangeM - Number(7));
                return Math.Max(orbitM, Math.Max(clockM, fastM));
            }

            // RTKLIB takes a message up by its line's tag, the epoch before it, which is up to 3 s before its end.
            if (GapM(0) is not null && new[] { -1.0, 0, 1, 2, 3 }.Min(GapM) is double gapM)
            {
                gapsM.Add(gapM);
            }
        }

        double share = gapsM.Count(gapM => gapM < 0.01) / (double)gapsM.Count;
        output.WriteLine($"{gapsM.Count} corrections, {share:P1} within 1 cm, at most {gapsM.Max():F3} m apart");
        gapsM.Should().HaveCountGreaterThan(500);
        share.Should().BeGreaterThan(0.99);
    }

    /// <summary>RTKLIB's trace has each slant delay to the centimetre. It has no time-outs, so it gives more of them.</summary>
    [TheoryNeeding(Needs.SharedData, "rnx2rtkp")]
    [InlineData("msas-2008-147-short", 129, "2008/05/26", "06:04:00")]
    [InlineData("egnos-immenstaad-2012-299", 120, "2012/10/25", "12:25:00")]
    public void The_grid_gives_the_delays_that_rnx2rtkp_does(string name, int prn, string day, string until)
    {
        var archive = new SbasArchive([.. SbasMessages.Load(Repository.Shared($"sbas/{name}/receiver.sbs")).All]);
        List<double> gapsM = [];
        foreach (Match traced in TracedDelay().Matches(Trace(name, prn, day, until)))
        {
            double Number(int group) => double.Parse(traced.Groups[group].Value, CultureInfo.InvariantCulture);
            var moment = new Moment(GpsTime.FromCalendar(DateTime.Parse(traced.Groups[1].Value, CultureInfo.InvariantCulture)), default);
            (double east, double north) = double.SinCosPi(Number(4) / 180);
            (double up, double level) = double.SinCosPi(Number(5) / 180);
            var place = new LocalFrame(new Geodetic(Number(2), Number(3), 0).ToEcef());
            var pierce = PiercePoint.Of(place, new Enu(level * east, level * north, up));
            IonosphereGrid grid = archive.At(moment.Time).Single(geo => geo.Prn == prn).Grid;
            var interpolation = new GridInterpolation(point => grid.At(point, moment, Degradation.None));
            if (interpolation.At(pierce.LatitudeDeg, pierce.LongitudeDeg) is { } delay)
            {
                gapsM.Add(Math.Abs((pierce.Obliquity * delay.DelayM) - Number(6)));
            }
        }

        double share = gapsM.Count(gapM => gapM < 0.01) / (double)gapsM.Count;
        output.WriteLine($"{gapsM.Count} delays, {share:P1} within 1 cm, at most {gapsM.Max():F3} m apart");
        gapsM.Should().HaveCountGreaterThan(500);
        share.Should().BeGreaterThan(0.98, "only at a new message may the two be a second apart");
    }

    [GeneratedRegex(@"ionocorr: time=(\S+ \S+) .*pos=(\S+) (\S+) azel=(\S+) (\S+)\n.*\n.*\n5 sbsioncorr: dion= *(\S+)")]
    private static partial Regex TracedDelay();

    [GeneratedRegex(@"satpos_sbas: time=(\S+ \S+) sat= *(\d+)\n(?:[34] (?!satpos).*\n)*"
        + @"5 sbslongcorr: sat=.*drs= *(\S+) +(\S+) +(\S+) ddts= *(\S+)\n.*\n5 sbsfastcorr: sat=.*prc= *(\S+)")]
    private static partial Regex TracedCorrection();

    private static string Trace(string name, int prn, string day, string until)
    {
        using var folder = new TempFolder();
        string receiver = Repository.Shared($"sbas/{name}/receiver");
        string settings = folder.Write("conf", $"pos1-ionoopt=sbas\npos1-tropopt=sbas\npos1-sateph=brdc+sbas\nmisc-sbasatsel={prn}\n");
        string[] files = [$"{receiver}.obs", $"{receiver}.nav", $"{receiver}.sbs"];
        ExternalProgram.Run("rnx2rtkp", ["-k", settings, "-p", "0", "-x", "5", "-te", day, until, "-o", folder.File("out"), .. files]);
        return File.ReadAllText(folder.File("out.trace"));
    }

    private static Dictionary<int, Range> RangesAt(LocalFrame place, GpsTime time, GeoMessages geo, BroadcastOrbits orbits)
    {
        var moment = new Moment(time, default);
        Dictionary<int, Range> ranges = [];
        for (int number = 1; number <= 32; number++)
        {
            var satellite = new SatelliteId(GnssSystem.Gps, number);
            if (!orbits.TryGetState(satellite, time, out SatelliteState state))
            {
                continue;
            }

            Ecef sight = (state.Position - place.Origin) * (1 / (state.Position - place.Origin).Length);
            double regionalFactor = geo.Regions.UdreFactor(moment, place);
            if (place.ToEnu(sight).Up >= SinMask
                && geo.Of(satellite, moment)?.At(moment, orbits, sight, geo.DegradationAt(moment), regionalFactor) is { } correction)
            {
                ranges[number] = new Range(correction.Orbit.Issue, correction.RangeM(sight), SbasNoise.SatelliteM2(correction.BoundM2));
            }
        }

        return ranges;
    }

    private sealed record Range(int Iode, double CorrectionM, double VarianceM2);
}
