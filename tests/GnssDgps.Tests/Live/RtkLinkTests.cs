using System.Collections.Concurrent;
using System.IO.Pipelines;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Live;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Live;

/// <summary>
/// The base has an epoch every 5 s from 5 s before the rover, which has one every second. The clock stands still unless moved.
/// </summary>
public sealed class RtkLinkTests : IDisposable
{
    private static readonly DgpsOptions Options = DgpsProcessor.Configure().WithMode(ProcessingMode.Code).WithSystems(GnssSystem.Gps);
    private static readonly InputSource[] BaseFile = [CommandRun.Sample("base.obs")];
    private static readonly InputSource[] RoverFile = [CommandRun.Sample("rover.obs")];
    private static readonly InputSource[] NavigationFile = [CommandRun.Sample("brdc.nav")];

    /// <summary>The whole-track solve with carriers, which is good to decimetres.</summary>
    private static readonly Ecef?[] Reference =
        [.. DgpsProcessor.Configure().Process(BaseFile, RoverFile, NavigationFile).Epochs.Select(epoch => epoch.Position)];

    private readonly ConcurrentQueue<Diagnostic> warnings = [];
    private readonly CancellationTokenSource limit = new(TimeSpan.FromMinutes(2));
    private SetClock clock = new(new DateTimeOffset(2031, 1, 4, 12, 0, 0, TimeSpan.Zero));

    private static byte[][] BaseWithPosition => Wire.Rtcm(Wire.Base, _ => Wire.BaseAntenna);

    public void Dispose() => limit.Dispose();

    [Fact]
    public async Task A_replay_uses_the_last_base_epoch_and_never_the_next()
    {
        List<EpochSolution> track = await Link().SolveAsync(BaseFile, RoverFile, limit.Token).ToListAsync();

        track.Select(epoch => Math.Round(epoch.CorrectionAgeS ?? -1))
            .Should().Equal(Enumerable.Range(0, 180).Select(second => second % 5.0));
        MeanError(track).Length.Should().BeLessThan(0.7);
    }

    [Fact]
    public async Task A_replay_keeps_to_the_span()
    {
        DgpsOptions span = Options.WithSpan(Wire.Rover.Epochs[20].Time, Wire.Rover.Epochs[29].Time);

        List<EpochSolution> track = await Link(span).SolveAsync(BaseFile, RoverFile, limit.Token).ToListAsync();

        track.Select(epoch => epoch.TimeTag).Should().Equal(Wire.Rover.Epochs.Skip(20).Take(10).Select(epoch => epoch.Time));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Rtcm_takes_its_week_from_the_rover_or_the_navigation_file_and_its_position_from_the_base(bool roverIsUbx)
    {
        List<EpochSolution> track = await Solve(Link(), BaseWithPosition, roverIsUbx ? Wire.Ubx(Wire.Rover) : Wire.Rtcm(Wire.Rover));

        track.Select(epoch => epoch.TimeTag).Should().Equal(Wire.Rover.Epochs.Select(epoch => epoch.Time));
        track.Skip(10).Should().OnlyContain(epoch => epoch.IsDifferential && epoch.CorrectionAgeS < 4.1);
        MeanError(track).Length.Should().BeLessThan(0.7);
        warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("2024-03-20T02:10:30Z", null, "2024-03-20")]
    [InlineData("2024-03-20T02:10:30Z", "2024-03-13", "2024-03-13")]
    [InlineData("2024-03-20T09:00:00Z", null, null)]
    public async Task Todays_date_is_the_last_resort_and_only_for_a_stream_of_the_present_time(string now, string? given, string? expected)
    {
        clock = new SetClock(DateTimeOffset.Parse(now, null));
        DgpsOptions options = given is null ? Options : Options.WithDate(DateOnly.Parse(given, null));

        List<EpochSolution> track = await Solve(Link(options, navigation: []), BaseWithPosition, Wire.Rtcm(Wire.Rover));

        track.Select(epoch => epoch.TimeTag.ToString()[..10]).Distinct().Should().Equal(expected is null ? [] : [expected]);
        Codes().Contains(DiagnosticCode.UndatedDataDropped).Should().Be(expected is null);
    }

    [Fact]
    public async Task Nothing_is_corrected_until_the_base_states_its_position()
    {
        List<EpochSolution> track =
            await Solve(Link(), Wire.Rtcm(Wire.Base, index => index == 11 ? Wire.BaseAntenna : null), Wire.Ubx(Wire.Rover));

        track.FindIndex(epoch => epoch.IsDifferential).Should().Be(50);
        Codes().Should().Equal(DiagnosticCode.BasePositionAwaited);
    }

    [Fact]
    public async Task A_new_stated_position_moves_the_track_by_as_much()
    {
        Ecef later = Wire.BaseAntenna.Offset(new Enu(2, 0, 0));

        List<EpochSolution> track =
            await Solve(Link(), Wire.Rtcm(Wire.Base, index => index < 19 ? Wire.BaseAntenna : later), Wire.Ubx(Wire.Rover));

        MeanError(track, ..90).East.Should().BeApproximately(0, 0.4);
        MeanError(track, 90..).East.Should().BeApproximately(2, 0.4);
        Codes().Should().Equal(DiagnosticCode.BaseChanged);
    }

    [Fact]
    public async Task A_far_station_that_is_stated_over_the_old_observations_corrects_nothing()
    {
        Ecef far = Wire.BaseAntenna.Offset(new Enu(5000, 0, 0));
        byte[][] baseBytes = Wire.Rtcm(Wire.Base, index => index is 10 or 11 ? far : Wire.BaseAntenna);

        List<EpochSolution> track = await Solve(Link(), baseBytes, Wire.Ubx(Wire.Rover));

        track[54].CorrectionAgeS.Should().BeApproximately(14, 0.01);
        track[55].CorrectionAgeS.Should().BeApproximately(0, 0.01);
        MeanError(track).Length.Should().BeLessThan(0.7);
        Codes().Should().Equal(DiagnosticCode.BaseChanged, DiagnosticCode.BasePositionDoubtful);
    }

    [Fact]
    public async Task A_given_position_is_used_and_compared_with_the_broadcast_one()
    {
        DgpsOptions options = Options.WithBasePosition(Wire.BaseAntenna.Offset(new Enu(0, 1.5, 0)));

        List<EpochSolution> track = await Solve(Link(options), BaseWithPosition, Wire.Ubx(Wire.Rover));

        MeanError(track).North.Should().BeApproximately(1.5, 0.4);
        warnings.Should().ContainSingle().Which.Message.Should().Contain("1.50 m from the one that the base broadcasts");
    }

    [Fact]
    public async Task An_absurd_base_position_is_refused_before_any_solution()
    {
        RtkLink link = Link(Options.WithBasePosition(Wire.BaseAntenna.Offset(new Enu(5000, 0, 0))));

        Func<Task> first = () => link.SolveAsync(BaseFile, RoverFile, limit.Token).FirstAsync().AsTask();

        (await first.Should().ThrowAsync<DgpsException>()).Which.Code.Should().Be(ErrorCode.BasePositionAbsurd);
    }

    [Fact]
    public async Task An_averaged_base_corrects_nothing_during_its_average()
    {
        List<EpochSolution> track = await Solve(Link(Options.WithAveragedBasePosition()), Wire.Ubx(Wire.Base), Wire.Ubx(Wire.Rover));

        track.FindIndex(epoch => epoch.IsDifferential).Should().Be(25);
        MeanError(track, 25..).Length.Should().BeLessThan(8);
        Codes().Should().Equal(DiagnosticCode.BasePositionAveraged);
    }

    [Fact]
    public async Task Rtcm_2_corrections_are_taken_from_a_stream()
    {
        using var folder = new TempFolder();
        CorrectionWriter.Write(Options.WithAtmosphereModels(false).ComputeCorrections(BaseFile, NavigationFile), folder.File("base.rtcm2"));

        List<EpochSolution> track =
            await Link().SolveAsync(Wire.Joined([File.ReadAllBytes(folder.File("base.rtcm2"))]), RoverFile, limit.Token).ToListAsync();

        track.Should().OnlyContain(epoch => epoch.IsDifferential);
        MeanError(track).Length.Should().BeLessThan(0.7);
    }

    [Fact]
    public async Task An_epoch_with_a_wild_tag_costs_only_a_few_others()
    {
        ObservationEpoch wild = new(Wire.Base.Epochs[6].Time.AddSeconds(5000), Wire.Base.Epochs[6].Observations);
        byte[][] baseBytes = Wire.Ubx(Wire.Base);
        byte[][] roverBytes = Wire.Ubx(Wire.Rover);
        baseBytes[6] = Wire.Ubx(new Recording("base", new Station(), [wild]))[0];
        roverBytes[177] = roverBytes[176];

        List<EpochSolution> track = await Solve(Link(Options.WithBasePosition(Wire.BaseAntenna)), baseBytes, roverBytes);

        track.Should().HaveCount(179);
        track.Skip(40).Should().OnlyContain(epoch => epoch.CorrectionAgeS < 4.1);
        Codes().Should().Equal(DiagnosticCode.EpochsOutOfOrder, DiagnosticCode.EpochsOutOfOrder);
    }

    [Fact]
    public async Task A_rover_epoch_waits_for_the_base_epoch_that_is_due_but_not_past_the_grace()
    {
        Pipe fromBase = new();
        Pipe fromRover = new();
        byte[][] baseBytes = Wire.Ubx(Wire.Base);
        byte[][] roverBytes = Wire.Ubx(Wire.Rover);
        await using IAsyncEnumerator<EpochSolution> track = Link(Options.WithBasePosition(Wire.BaseAntenna))
            .SolveAsync(fromBase.Reader.AsStream(), fromRover.Reader.AsStream(), limit.Token).GetAsyncEnumerator();

        await fromRover.Writer.WriteAsync(roverBytes[0]);
        await fromBase.Writer.WriteAsync(baseBytes[0]);
        Task<bool> next = track.MoveNextAsync().AsTask();
        await Task.Delay(300);
        await fromBase.Writer.WriteAsync(baseBytes[1]);
        await next;
        track.Current.CorrectionAgeS.Should().BeApproximately(0, 0.01);

        // No base epoch is due a second later, so it is solved while the clock stands still.
        await fromRover.Writer.WriteAsync(roverBytes[1]);
        await track.MoveNextAsync();
        track.Current.CorrectionAgeS.Should().BeApproximately(1, 0.01);

        await fromRover.Writer.WriteAsync(roverBytes[5]);
        next = track.MoveNextAsync().AsTask();
        await RunClockUntil(() => next.IsCompleted, stepS: 0.05);
        track.Current.CorrectionAgeS.Should().BeApproximately(5, 0.01);
    }

    [Fact]
    public async Task Silence_and_garbage_are_reported_and_cancellation_ends_the_wait()
    {
        Pipe fromRover = new();
        await fromRover.Writer.WriteAsync(new byte[300]);
        Task<List<EpochSolution>> run =
            Link().SolveAsync(new Pipe().Reader.AsStream(), fromRover.Reader.AsStream(), limit.Token).ToListAsync().AsTask();

        await RunClockUntil(() => Codes().Count(code => code == DiagnosticCode.SourceSilent) == 2, stepS: 0.2);
        await limit.CancelAsync();

        await FluentActions.Awaiting(() => run).Should().ThrowAsync<OperationCanceledException>();
        warnings.Select(each => each.Message)
            .Should().ContainMatch("*the base has sent nothing*").And.ContainMatch("*rover has sent 300 bytes*");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_slow_consumer_loses_the_oldest_solutions_of_a_receiver_and_none_of_a_piped_recording(bool isRealTime)
    {
        const int Count = 600;
        GpsTime start = Wire.Rover.Epochs[0].Time;
        IEnumerable<ObservationEpoch> epochs = Enumerable.Range(0, Count)
            .Select(index => new ObservationEpoch(start.AddSeconds(index * 0.01), Wire.Rover.Epochs[0].Observations));
        MemoryStream rover = Wire.Joined(Wire.Ubx(new Recording("rover", new Station(), epochs)));
        List<EpochSolution> track = [];

        await foreach (EpochSolution solution in Link().SolveAsync(BaseFile, rover, limit.Token))
        {
            track.Add(solution);
            if (track.Count == 1)
            {
                await (isRealTime ? RunClockUntil(() => Codes().Contains(DiagnosticCode.SolutionsDropped), stepS: 1) : Task.Delay(1000));
            }
        }

        track[^1].TimeTag.Should().Be(start.AddSeconds((Count - 1) * 0.01));
        (track.Count < Count).Should().Be(isRealTime);
        string report = warnings.LastOrDefault(each => each.Code == DiagnosticCode.SolutionsDropped)?.Message ?? "none";
        report.Should().Contain(isRealTime ? $": {Count - track.Count} so far" : "none");
    }

    [Fact]
    public async Task A_failure_of_the_base_stream_is_thrown_while_the_rover_is_silent()
    {
        Pipe fromBase = new();
        await fromBase.Writer.CompleteAsync(new IOException("unplugged"));

        Func<Task> run =
            () => Link().SolveAsync(fromBase.Reader.AsStream(), new Pipe().Reader.AsStream(), limit.Token).ToListAsync().AsTask();

        await run.Should().ThrowAsync<IOException>().WithMessage("unplugged");
    }

    private static Enu MeanError(List<EpochSolution> track, Range? part = null)
    {
        Enu[] errors =
            [.. track.Zip(Reference, (epoch, known) => epoch.Position?.RelativeTo(known ?? default) ?? default).Take(part ?? ..)];
        return new Enu(errors.Average(each => each.East), errors.Average(each => each.North), errors.Average(each => each.Up));
    }

    private DiagnosticCode[] Codes() => [.. warnings.Select(each => each.Code)];

    private RtkLink Link(DgpsOptions? options = null, InputSource[]? navigation = null) =>
        new(options ?? Options) { NavigationFiles = navigation ?? NavigationFile, OnWarning = warnings.Enqueue, Clock = clock };

    private Task<List<EpochSolution>> Solve(RtkLink link, byte[][] baseBytes, byte[][] roverBytes) =>
        link.SolveAsync(Wire.Joined(baseBytes), Wire.Joined(roverBytes), limit.Token).ToListAsync().AsTask();

    private async Task RunClockUntil(Func<bool> isDone, double stepS)
    {
        while (!isDone())
        {
            await Task.Delay(20, limit.Token);
            clock.Advance(stepS);
        }
    }
}
