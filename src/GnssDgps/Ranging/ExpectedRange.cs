namespace GnssDgps.Ranging;

/// <summary>What a receiver with a perfect clock would measure of one satellite in one band.</summary>
/// <param name="CodeM">The pseudorange.</param>
/// <param name="CarrierM">The carrier phase as a range, without its ambiguity.</param>
/// <param name="WavelengthM">The carrier's wavelength.</param>
internal readonly record struct ExpectedRange(double CodeM, double CarrierM, double WavelengthM);
