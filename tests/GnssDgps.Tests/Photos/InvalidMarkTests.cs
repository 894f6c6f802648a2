using GnssDgps.Observations;
using GnssDgps.Photos;

namespace GnssDgps.Tests.Photos;

public class InvalidMarkTests
{
    [Fact]
    public void An_event_whose_time_is_not_valid_gets_a_reason_and_no_position()
    {
        var valid = new RecordingEvent(RecordingEventKind.External, Fixtures.Start.AddSeconds(5.5)) { IsClockCorrected = true };
        var track = new DgpsResult([.. Fixtures.AtRest().Epochs], [], Fixtures.AtRest().Corrections)
        {
            Events = [valid, valid with { Lines = [$"{" Time mark is not valid",-60}COMMENT"] }],
        };

        PhotoSurvey survey = PhotoSurvey.Locate(track);

        survey.Cameras.Select(camera => (camera.Position is null, camera.Reason.Key())).Should().Equal((false, ""), (true, "invalid_time"));
        survey.Warnings.Should().ContainSingle().Which.Message.Should().Contain("1 invalid_time");
    }
}
