using System.Reflection;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Reports;
using GnssDgps.Rtcm;

namespace GnssDgps.Tests.Project;

/// <summary>What holds for the whole public surface.</summary>
public class SurfaceTests
{
    private static readonly DgpsResult Result = DgpsProcessor.Configure().WithMaxEpochs(20).Process(CommandRun.Sample("base.obs"), CommandRun.Sample("rover.obs"), CommandRun.Sample("brdc.nav"));

    [Fact]
    public void Null_for_any_required_argument_is_an_ArgumentNullException()
    {
        using var folder = new TempFolder();
        Recording rover = GnssReader.ReadObservations(CommandRun.Sample("rover.obs"));
        var navigation = GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav"));
        var orbits = new BroadcastOrbits(navigation);
        DgpsOptions options = DgpsProcessor.Configure();
        object[] values =
        [
            folder.File("output.csv"), InputSource.FromFile(CommandRun.Sample("rover.obs")), new MemoryStream(), rover, rover.Epochs[0], rover.Station, navigation, orbits, options, Result, Result.Corrections,
            Result.Corrections.Epochs[0], PhotoSurvey.Locate(Result), options.CreateRover(orbits), options.CreateBaseStation(orbits, rover.Station), new Rtcm2Encoder(), (Action<Stream>)(_ => { }),
        ];
        object? ValueOf(Type type) => type.IsValueType ? Activator.CreateInstance(type)
            : type.IsInterface && type.IsGenericType && type.IsAssignableFrom(type.GenericTypeArguments[0].MakeArrayType()) ? Array.CreateInstance(type.GenericTypeArguments[0], 0)
            : values.FirstOrDefault(type.IsInstanceOfType);

        var nullability = new NullabilityInfoContext();
        List<string> lax = [];
        int tried = 0;
        foreach (Type type in typeof(DgpsResult).Assembly.GetExportedTypes().Where(each => !each.IsSpecialName).Append(typeof(HtmlReport)))
        {
            // A positional record only holds what it is given.
            IEnumerable<MethodBase> constructors = type.GetMethod("Deconstruct") is null ? type.GetConstructors() : [];
            foreach (MethodBase method in constructors.Concat(type.GetMethods().Where(each => each.DeclaringType == type && !each.IsSpecialName && each.Name != "Equals")))
            {
                ParameterInfo[] parameters = method.GetParameters();
                foreach (ParameterInfo required in parameters.Where(each => each.ParameterType is { IsValueType: false, IsByRef: false } && nullability.Create(each).WriteState == NullabilityState.NotNull))
                {
                    object? target = method.IsStatic || method.IsConstructor ? null : ValueOf(type);
                    if (target is null && !method.IsStatic && !method.IsConstructor)
                    {
                        continue;
                    }

                    object?[] arguments = Array.ConvertAll(parameters, each => each == required ? null : each.IsOptional ? Type.Missing : ValueOf(each.ParameterType));
                    tried++;
                    if (Record.Exception(() => method is ConstructorInfo make ? make.Invoke(arguments) : method.Invoke(target, arguments))?.InnerException is not ArgumentNullException)
                    {
                        lax.Add($"{type.Name}.{method.Name}({required.ParameterType.Name} {required.Name})");
                    }
                }
            }
        }

        tried.Should().BeGreaterThan(100);
        string.Join(", ", lax).Should().BeEmpty();
    }

    [Fact]
    public void An_epoch_keeps_its_own_copy_and_serves_as_list_and_span()
    {
        Observation first = new(SatelliteId.Parse("G01"), new SignalId(1, 'C'), 2e7), second = new(SatelliteId.Parse("E02"), new SignalId(1, 'C'), 3e7);
        Observation[] given = [first, second];
        ObservationList list = new ObservationEpoch(default, given.AsEnumerable()).Observations;
        given[0] = second;

        list.Should().Equal(first, second);
        (list.Count, list[1], list.AsSpan()[0]).Should().Be((2, second, first));
        default(ObservationList).Should().BeEmpty();
    }

    [Fact]
    public void A_results_lists_cannot_be_changed_by_a_cast()
    {
        Result.Epochs.Should().NotBeAssignableTo<Array>();
        Result.Corrections.Epochs.Should().NotBeAssignableTo<Array>();
        FluentActions.Invoking(() => ((IList<SatelliteResult>)Result.Epochs[0].Satellites)[0] = default).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void Every_writer_refuses_an_unknown_ending_and_an_input_alike()
    {
        using var folder = new TempFolder();
        string input = folder.File("rover.csv");
        File.Copy(CommandRun.Sample("rover.obs"), input);
        DgpsResult result = DgpsProcessor.Configure().WithMaxEpochs(5).Process(CommandRun.Sample("base.obs"), input, CommandRun.Sample("brdc.nav"));
        Action<string> track = path => TrackWriter.Write(result, path), photos = path => PhotoWriter.Write(PhotoSurvey.Locate(result), path);
        Action<string> corrections = path => CorrectionWriter.Write(result.Corrections, path), report = path => HtmlReport.Write(result, path);

        new[] { track, photos, corrections }.Select(write => Assert.Throws<DgpsException>(() => write(folder.File("out.xyz"))).Code).Should().AllBeEquivalentTo(ErrorCode.OutputUnwritable);
        new[] { track, photos, report }.Select(write => Assert.Throws<DgpsException>(() => write(input)).Code).Should().AllBeEquivalentTo(ErrorCode.OutputIsInput);
    }
}
