namespace GnssDgps.Photos;

/// <summary>Finds which images belong to one exposure, from their names and times.</summary>
internal static class ShotGrouping
{
    /// <summary>Each lens stamps its own image, in whole seconds, so the stamps of one exposure can be this far apart.</summary>
    private const double MostSpreadS = 2;

    /// <summary>The same for images whose names do not show that they belong together.</summary>
    private const double MostUnnamedSpreadS = 1;

    /// <summary>The shots in time order.</summary>
    public static Shot[] Group(IEnumerable<Photo> images)
    {
        // Within one second the camera's counter gives the order; a shorter name has the smaller number.
        Photo[] photos =
        [
            .. images.OrderBy(each => each.CameraTime).ThenBy(each => each.Name.Length).ThenBy(each => each.Name, StringComparer.Ordinal),
        ];
        ImageName[] names = Array.ConvertAll(photos, photo => ImageName.Parse(photo.Name));
        if (HasBandInLastDigit(names))
        {
            names = Array.ConvertAll(names, WithoutBandDigit);
        }

        List<Shot> shots = [];
        Dictionary<string, Shot> latest = [];
        for (int i = 0; i < photos.Length; i++)
        {
            double timeS = (photos[i].CameraTime - photos[0].CameraTime).TotalSeconds;
            if (latest.TryGetValue(names[i].Shot, out Shot? same) && timeS - same.TimeS <= MostSpreadS)
            {
                same.Photos.Add(photos[i]);
            }
            else
            {
                shots.Add(new Shot(photos[i], names[i], timeS));
                latest[names[i].Shot] = shots[^1];
            }
        }

        return JoinThermalWithVisible(shots);
    }

    /// <summary>The Phantom 4 Multispectral names its seventh shot DJI_0070.JPG, and the bands DJI_0071.TIF to DJI_0075.TIF.</summary>
    private static bool HasBandInLastDigit(ImageName[] names) =>
        names.Any(name => name is { Number: not null, Band: ".TIF" })
        && names.All(name => name.Number is null || (name.Number % 10, name.Band) is (0, ".JPG") or ( >= 1 and <= 5, ".TIF"))
        && names.All(name => name.Number is null or >= 10);

    private static ImageName WithoutBandDigit(ImageName name) =>
        name.Number is null ? name : name with { Shot = name.Shot[..^1], Number = name.Number / 10 };

    /// <summary>Some cameras count each lens: DJI_0007_R.JPG and DJI_0008.JPG are one shot, and neither number is a mark's.</summary>
    private static Shot[] JoinThermalWithVisible(List<Shot> shots)
    {
        Shot[] thermal = [.. shots.Where(IsThermal)];
        ILookup<int?, Shot> visible =
            shots.Where(shot => shot.Photos.Count == 1 && shot.Name.Band == ".JPG").ToLookup(shot => shot.Name.Number);

        // The visible image's number is one higher or one lower, the same way throughout.
        int step = thermal.Count(shot => Partner(shot, 1) is not null) >= thermal.Count(shot => Partner(shot, -1) is not null) ? 1 : -1;
        HashSet<Shot> joined = [];
        foreach (Shot shot in thermal)
        {
            if (Partner(shot, step) is { } partner && joined.Add(partner))
            {
                shot.Photos.AddRange(partner.Photos);
                shot.Name = shot.Name with { Number = null };
            }
        }

        return [.. shots.Where(shot => !joined.Contains(shot))];

        static bool IsThermal(Shot shot) => shot.Photos.Count == 1 && shot.Name is { Number: not null, Band: "_R.JPG" };

        Shot? Partner(Shot shot, int by) =>
            visible[shot.Name.Number + by].FirstOrDefault(other => Math.Abs(other.TimeS - shot.TimeS) <= MostUnnamedSpreadS);
    }
}
