using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>One satellite's positions or clocks from all files. The arrays have one length, at least 1, and are never changed.</summary>
/// <param name="Times">Rising, in GPS time.</param>
/// <param name="Values">The value at each time.</param>
/// <param name="Pieces">Changes between two samples from different files, or with a manoeuvre or clock event between them.</param>
/// <param name="StepsS">The nominal interval of each sample's file, by which a gap can be told.</param>
internal sealed record SatelliteSeries<T>(GpsTime[] Times, T[] Values, int[] Pieces, float[] StepsS);
