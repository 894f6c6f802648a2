using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Timing;
using static GnssDgps.Tests.Hardening.Originals;
using static GnssDgps.Tests.Hardening.Outcomes;

namespace GnssDgps.Tests.Hardening;

/// <summary>Recordings that no reader would give, but the public constructors allow.</summary>
public class OddDataTests
{
    public static TheoryData<string> Oddities => ["missing", "duplicates", "crowded", "values", "offsets", "times", "station", "events"];

    [Theory]
    [MemberData(nameof(Oddities))]
    public void Odd_recordings(string oddity) => Fuzz(oddity is "crowded" or "duplicates" ? 3 : 8, mutator =>
    {
        // The same seed spoils both ends alike.
        (int seed, int ends) = mutator.IsIdle ? (0, 0) : (1 + mutator.Below(1_000_000), 1 + mutator.Below(3));
        Recording station = (ends & 1) == 0 ? Base : Spoil(Base, oddity, new Mutator(seed)), rover = (ends & 2) == 0 ? Rover : Spoil(Rover, oddity, new Mutator(seed));
        bool solved = InAllModes(mutator, options => options.Process(station, rover, Ephemerides));
        Written(stream => RinexWriter.Write(rover, stream));
        return solved;
    });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e155)]
    public void A_station_refuses_coordinates_that_cannot_be_computed_with(double metres)
    {
        FluentActions.Invoking(() => new Station { MarkerPosition = new Ecef(metres, 0, 0) }).Should().Throw<ArgumentOutOfRangeException>();
        FluentActions.Invoking(() => new Station { AntennaOffset = new Enu(0, 0, metres) }).Should().Throw<ArgumentOutOfRangeException>();
    }

    [Theory]
    [InlineData(ProcessingMode.Code)]
    [InlineData(ProcessingMode.Smoothed)]
    public void A_range_that_is_kilometres_off_in_a_rare_band_moves_nothing(ProcessingMode mode)
    {
        SatelliteId[] pair = [.. Rover.Epochs[0].Observations.Select(each => each.Satellite).Distinct().GroupBy(each => each.System).First(group => group.Count() > 2).Take(2)];
        Recording rover = Simulated.Changed(Rover, (_, each) => each.Signal.Band == 1 || each.Satellite == pair[0] ? each : each.Satellite == pair[1] ? each with { PseudorangeM = 2.95e7 } : null);
        DgpsOptions options = DgpsProcessor.Configure().WithMode(mode);

        options.Process(Base, rover, Ephemerides).Epochs.Zip(options.Process(Base, Rover, Ephemerides).Epochs)
            .Should().OnlyContain(both => both.First.IsDifferential && (both.First.Position!.Value - both.Second.Position!.Value).Length < 5);
    }

    [Theory]
    [InlineData(ProcessingMode.Code, EpochReason.None)]
    [InlineData(ProcessingMode.Smoothed, EpochReason.TooManySignals)]
    [InlineData(ProcessingMode.Fixed, EpochReason.TooManySignals)]
    public void An_epoch_with_495_satellites_gets_a_code_solution_in_every_mode(ProcessingMode mode, EpochReason reason)
    {
        // Every number of a system is given the measurements and the orbit of one of its simulated satellites.
        var models = Rover.Epochs[0].Observations.Select(each => each.Satellite)
            .Where(each => !each.HasBeiDouGeostationaryNumber).Distinct().ToLookup(each => each.System);
        var copies = models.SelectMany(system => Enumerable.Range(1, 99).Select(number => (Model: system.ElementAt(number % system.Count()), Copy: new SatelliteId(system.Key, number))))
            .ToLookup(each => each.Model, each => each.Copy);
        Recording Crowd(Recording recording) => new(recording.Name, recording.Station, recording.Epochs.Take(5).Select(epoch => new ObservationEpoch(epoch.Time, epoch.Observations.SelectMany(
            each => copies[each.Satellite].Select(copy => new Observation(copy, each.Signal, each.PseudorangeM, each.CarrierPhaseCycles, each.DopplerHz, each.SignalStrengthDbHz))))));
        var navigation = new GnssDgps.Navigation.NavigationData("crowd", Ephemerides.Ephemerides.SelectMany(each => copies[each.Satellite].Select(copy => each with { Satellite = copy })));

        copies.Sum(each => each.Count()).Should().Be(495);
        DgpsOptions options = DgpsProcessor.Configure().WithMode(mode);
        DgpsResult result = options.Process(Crowd(Base), Crowd(Rover), navigation);
        EpochSolution[] live = [.. LiveReplay.Run(options, Crowd(Base), Crowd(Rover), navigation)];
        DgpsResult atRest = options.WithStaticRover().Process(Crowd(Base), Crowd(Rover), navigation);
        atRest.Static.Should().BeNull();
        atRest.Epochs.Should().OnlyContain(epoch => epoch.Reason == EpochReason.TooManySignals);
        RequireFinite(result);
        result.Epochs.Concat(live).Should().HaveCount(10).And.OnlyContain(epoch =>
            epoch.Quality == SolutionQuality.Code && epoch.Reason == reason && epoch.SatellitesVisible == 495 && epoch.SatellitesUsed > 400);
    }

    private static Recording Spoil(Recording recording, string oddity, Mutator mutator)
    {
        (int rarity, int field, double extreme) = (1 << mutator.Below(7), mutator.Below(5), mutator.Pick(Mutator.Extremes));
        bool Hit() => mutator.Below(rarity) == 0;
        double Extreme() => mutator.Pick(Mutator.Extremes);
        Recording With(Func<ObservationEpoch, IEnumerable<Observation>> change) =>
            new(recording.Name, recording.Station, recording.Epochs.Select(epoch => new ObservationEpoch(epoch.Time, change(epoch).ToArray())));
        switch (oddity)
        {
            case "missing":
                return field == 0 ? new(recording.Name, recording.Station, recording.Epochs.Take(mutator.Below(3))) : With(epoch => field < 3 ? Hit() ? [] : epoch.Observations : epoch.Observations.Where(_ => !Hit()));
            case "duplicates":
                return With(epoch => epoch.Observations.SelectMany(each => Enumerable.Repeat(each, Hit() ? mutator.Pick([2, 2, 100]) : 1)).Append(default));
            case "crowded":
                return With(epoch => epoch.Observations.Concat(
                    from system in Enum.GetValues<GnssSystem>()
                    from number in Enumerable.Range(1, 99)
                    from band in Enumerable.Range(1, 9)
                    select new Observation(new SatelliteId(system, number), new SignalId(band, 'X'), 2.2e7, 1e8, 100, 45)));
            case "values":
                return With(epoch => epoch.Observations.Select(each => !Hit() ? each : field switch
                {
                    0 => each with { PseudorangeM = extreme },
                    1 => each with { CarrierPhaseCycles = extreme },
                    2 => each with { DopplerHz = extreme },
                    3 => each with { SignalStrengthDbHz = (float)extreme },
                    _ => each with { CarrierPhaseCycles = Extreme(), DopplerHz = Extreme(), SignalStrengthDbHz = (float)Extreme() },
                }));
            case "offsets":
                // Lasting errors, in a band that few satellites have, are the ones that the residuals cannot place.
                var offsetsM = recording.Epochs[0].Observations.ToDictionary(each => (each.Satellite, each.Signal), _ => mutator.Below(3 + rarity) == 0 ? mutator.Pick([-1, 1]) * Math.Pow(10, mutator.Below(8)) : 0);
                return With(epoch => epoch.Observations.Where(each => each.Signal.Band == 1 || each.Satellite.Number % (1 + field) == 0).Select(each =>
                    each with { PseudorangeM = each.PseudorangeM + offsetsM.GetValueOrDefault((each.Satellite, each.Signal)) }));
            case "times":
                double stepS = mutator.Pick([1e-9, 1e-7, 1e-3, 3600, 3e8]);
                IEnumerable<ObservationEpoch> echoes = recording.Epochs.SelectMany(epoch => Enumerable.Range(-2, 5).Where(step => step == 0 || Hit())
                    .Select(step => new ObservationEpoch(epoch.Time.AddSeconds(step * stepS), epoch.Observations.ToArray())));
                return new(recording.Name, recording.Station, echoes.DistinctBy(epoch => epoch.Time).OrderBy(epoch => epoch.Time));
            case "station":
                double Far() => mutator.Pick(Array.FindAll(Mutator.Extremes, each => Math.Abs(each) <= 1e9));
                Station odd = field < 2 ? new() { MarkerPosition = new Ecef(Far(), Far(), 0) } : recording.Station with { AntennaOffset = field == 2 ? new Enu(Far(), 0, 0) : new Enu(0, 0, Far()) };
                return mutator.Below(2) == 0 ? new(recording.Name, odd, recording.Epochs) : new(recording.Name, recording.Station, recording.Epochs.Select(
                    epoch => new ObservationEpoch(epoch.Time, epoch.Observations.ToArray()) { Station = Hit() ? odd : null, ReceiverClockOffsetS = Extreme(), FollowsPowerFailure = Hit() }));
            default:
                GpsTime?[] times = [null, default(GpsTime), GpsTime.FromWeek(11_400, 0), .. recording.Epochs.Select(epoch => epoch.Time)];
                return new(recording.Name, recording.Station, recording.Epochs)
                {
                    Events = [.. Enumerable.Range(0, 20).Select(_ => new RecordingEvent(mutator.Pick(Enum.GetValues<RecordingEventKind>()), mutator.Pick(times)))],
                };
        }
    }
}
