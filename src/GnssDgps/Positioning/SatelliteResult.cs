using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning;

/// <summary>One satellite that the rover tracked at one epoch, and what became of it. A value that is not known is NaN.</summary>
[StructLayout(LayoutKind.Auto)]
public readonly record struct SatelliteResult : IJsonOnDeserializing
{
    /// <summary>Added to sin²(elevation), it keeps the troposphere's mapping finite at the horizon (RTCA DO-229 has 0.002001).</summary>
    private const double HorizonTerm = 0.002;

    private readonly float east;
    private readonly float north;
    private readonly float up;
    private readonly float upPartial;
    private readonly float residualM;
    private readonly float carrierResidualM = float.NaN;

    /// <param name="view">The satellite.</param>
    /// <param name="hasDirection">Whether the view's direction means anything.</param>
    /// <param name="troposphereSlope">How the modelled zenith delay changes per metre of the rover's height.</param>
    /// <param name="rangeRateMps">How fast its range grows for a receiver at rest.</param>
    internal SatelliteResult(in SatelliteView view, bool hasDirection, double troposphereSlope, double rangeRateMps)
    {
        Enu direction = hasDirection && view.Orbit is not null ? view.Direction : new Enu(double.NaN, double.NaN, double.NaN);
        Satellite = view.Satellite;
        Status = view.Status;
        Channel = (sbyte)(view.Orbit?.Channel ?? 0);
        IsBeiDou2 = view.Orbit is { IsBeiDou2: true };
        IsBeiDouGeostationary = view.Orbit is { IsBeiDouGeostationary: true };
        east = (float)direction.East;
        north = (float)direction.North;
        up = (float)direction.Up;
        residualM = float.NaN;
        RangeRateMps = (float)rangeRateMps;
        double slantSlope = troposphereSlope / Math.Sqrt(HorizonTerm + (direction.Up * direction.Up));
        upPartial = (float)(slantSlope - direction.Up);
    }

    /// <summary>The satellite.</summary>
    public SatelliteId Satellite { get; }

    /// <summary>Whether it went into the position, or why not.</summary>
    public SatelliteStatus Status { get; internal init; }

    /// <summary>Degrees clockwise from north, from 0 up to 360.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double AzimuthDeg => (double.RadiansToDegrees(Math.Atan2(east, north)) + 360) % 360;

    /// <summary>Degrees above the horizon.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double ElevationDeg => double.RadiansToDegrees(Math.Atan2(up, Direction.Horizontal));

    /// <summary>
    /// Its first pseudorange less the range that the epoch's code solution implies, in metres; corrected unless the epoch is standalone.
    /// </summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double ResidualM { get => residualM; internal init => residualM = (float)value; }

    /// <summary>The same for its first carrier range and the smoothed or fixed solution.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double CarrierResidualM { get => carrierResidualM; internal init => carrierResidualM = (float)value; }

    /// <summary>The unit vector to the satellite.</summary>
    internal Enu Direction => new(east, north, up);

    internal float SinElevation => up;

    /// <summary>How the range changes as the rover moves, the thinning of the troposphere with height included.</summary>
    internal Enu Partial
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(-east, -north, upPartial);
    }

    /// <summary>
    /// Why it has no corrected signal, if it has none; this becomes its status once the epoch has a differential solution.
    /// </summary>
    internal SatelliteStatus Uncorrected { get; init; }

    /// <summary>How fast its range grows for a receiver at rest, which is how the range changes with an error in the time tag.</summary>
    internal float RangeRateMps { get; }

    /// <summary>Its range rate by Doppler less <see cref="RangeRateMps"/>; NaN where there is none.</summary>
    internal float DopplerMps { get; init; } = float.NaN;

    /// <summary>The <see cref="SignalRow.RoverStrength"/> of the signal with that Doppler shift.</summary>
    internal byte Strength { get; init; }

    /// <summary>The GLONASS frequency channel.</summary>
    internal sbyte Channel { get; }

    internal bool IsBeiDou2 { get; }

    internal bool IsBeiDouGeostationary { get; }

    /// <summary>The JSON lacks what the solver needs, and the serializer would otherwise give an empty value without a word.</summary>
    void IJsonOnDeserializing.OnDeserializing() =>
        throw new JsonException("A SatelliteResult can be written as JSON but not read back. Read it into a type of your own.");

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"{Satellite} {Status}, azimuth {AzimuthDeg:F1}°, elevation {ElevationDeg:F1}°");
        builder.Append(CultureInfo.InvariantCulture, $", residual {ResidualM:F3} m");
        return true;
    }
}
