// Finds the camera's position at every shot of the simulated flight in samples/data, or of a flight of yours.
using GnssDgps;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Photos;

if (args.Length is not (0 or (>= 4 and <= 6)))
{
    Console.Error.WriteLine("Give BASE ROVER NAVIGATION OUTPUT.csv [IMAGE_FOLDER [MARKS.MRK]], or nothing to use the simulated flight.");
    return 2;
}

string data = Path.Combine(AppContext.BaseDirectory, "data");
string[] paths = args.Length > 0 ? args : [Path.Combine(data, "base.obs"), Path.Combine(data, "rover.obs"), Path.Combine(data, "brdc.nav"), Path.Combine(AppContext.BaseDirectory, "cameras.csv")];
try
{
    PhotoFolder? images = paths.Length > 4 ? PhotoFolder.Read(paths[4]) : null;
    MarkFile? marks = paths.Length > 5 ? MarkFile.Read(paths[5]) : null;
    DgpsResult result = DgpsProcessor.Configure().WithRoverPhaseCentre(marks is not null).Process(paths[0], paths[1], paths[2]);
    PhotoSurvey survey = PhotoSurvey.Create(result, new PhotoSurveyOptions { Marks = marks?.Marks, Photos = images?.Photos });

    foreach (Diagnostic warning in (Diagnostic[])[.. images?.Diagnostics ?? [], .. marks?.Diagnostics ?? [], .. result.Warnings, .. survey.Warnings])
    {
        Console.Error.WriteLine($"warning: {warning}");
    }

    foreach (CameraPosition camera in survey.Cameras.Take(10))
    {
        Console.WriteLine(camera.Position is { } position
            ? $"{camera.Label}  {camera.Quality,-10} {position.ToGeodetic()}  sigma {camera.Covariance?.StandardDeviation}"
            : $"{camera.Label}  no position: {camera.Reason}");
    }

    PhotoWriter.Write(survey, paths[3]);
    int placed = survey.Cameras.Count(camera => camera.Position is not null);
    Console.WriteLine($"{placed} of {survey.Cameras.Count} shots of {(args.Length == 0 ? "a simulated flight" : result.RoverName)} have a position. They are in {paths[3]}.");
    return placed > 0 ? 0 : 1;
}
catch (DgpsException exception)
{
    Console.Error.WriteLine($"error: {exception.Message}");
    return 1;
}
