using GnssDgps.Diagnostics;
using GnssDgps.Photos;
using GnssDgps.Processing;
using GnssDgps.Tests.Antennas;

namespace GnssDgps.Tests.Photos;

public class MarkCalibrationTests
{
    private static readonly DgpsOptions Plain =
        DgpsProcessor.Configure().WithMode(ProcessingMode.Code).WithMaxEpochs(20).WithRoverPhaseCentre();
    private static readonly DgpsOptions BaseOnly =
        Plain.WithAntennaCalibrations(Antex.Load(Antex.File(Antex.Raised("LOW", 60)))).WithBaseAntenna("LOW");

    [Fact]
    public void With_marks_the_base_alone_is_to_be_calibrated()
    {
        DiagnosticCode[] usual = [.. Codes(Plain).Where(code => code != DiagnosticCode.BaseUncalibratedWithMarks)];

        Codes(BaseOnly).Should().Equal(usual);
        Codes(Plain).Except(usual).Should().Equal(DiagnosticCode.BaseUncalibratedWithMarks);
        Codes(BaseOnly.WithRoverAntenna("LOW")).Except(usual).Should().Equal(DiagnosticCode.RoverCalibratedWithMarks);
        Codes(BaseOnly.WithRoverPhaseCentre(false)).Should().Contain(DiagnosticCode.OneAntennaCalibrated);
    }

    private static DiagnosticCode[] Codes(DgpsOptions options)
    {
        DgpsResult result = options.Process(CommandRun.Sample("base.obs"), CommandRun.Sample("rover.obs"), CommandRun.Sample("brdc.nav"));
        var survey = PhotoSurvey.Locate(result, [new CameraMark(result.Epochs[10].Time, default)]);
        return [.. result.Warnings.Concat(survey.Warnings).Select(warning => warning.Code)];
    }
}
