namespace GnssDgps.Photos;

/// <summary>Turns a camera's time into the events' time.</summary>
internal readonly record struct CameraClock(double OffsetS, double Drift)
{
    /// <summary>Several times what a watch crystal drifts. More freedom would let the fit absorb a wrong match.</summary>
    private const double MostDrift = 3e-4;

    /// <summary>The least-squares line through the pairs' differences.</summary>
    public static CameraClock Fit((double PhotoS, double EventS)[] pairs)
    {
        double middleS = pairs.Average(pair => pair.PhotoS);
        double offsetS = pairs.Average(pair => pair.EventS - pair.PhotoS);
        double squares = 0;
        double products = 0;
        foreach ((double photoS, double eventS) in pairs)
        {
            double sinceS = photoS - middleS;
            squares += sinceS * sinceS;
            products += sinceS * (eventS - photoS - offsetS);
        }

        double drift = squares > 0 ? Math.Clamp(products / squares, -MostDrift, MostDrift) : 0;
        return new CameraClock(offsetS - (drift * middleS), drift);
    }

    public double ToEventTime(double photoS) => photoS + OffsetS + (Drift * photoS);
}
