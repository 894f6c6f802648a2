using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>The usable values of one Raw record at its tag, NaN for the others. In metres, as the wavelength may be unknown.</summary>
internal readonly record struct PhoneMeasurement(
    PhoneSignal Signal, long Line, double CodeM, double CarrierM, double RateMps, float Cn0DbHz, LockIndicators Flags);

/// <summary>The Raw records with one reading of the hardware clock.</summary>
internal sealed record PhoneEpoch(ClockReading Clock, Station? Phone, bool FollowsDamage)
{
    public List<PhoneMeasurement> Measurements { get; } = [];
}
