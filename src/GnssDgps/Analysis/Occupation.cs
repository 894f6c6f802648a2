using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>A time for which the rover stood on a point.</summary>
/// <param name="Name">The point's name. Occupations with the same name are of one point.</param>
/// <param name="Start">The first instant on the point.</param>
/// <param name="End">The last instant on the point.</param>
/// <param name="PoleHeightM">From the marker up to the antenna reference point; null for the height that the track has.</param>
public sealed record Occupation(string Name, GpsTime Start, GpsTime End, double? PoleHeightM = null);
