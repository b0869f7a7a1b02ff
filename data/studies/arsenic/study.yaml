title: Arsenic in a wetland sediment
credit: Wang and Park (2003), Modeling the fate and transport of arsenic in wetland sediments.
summary:
  - >-
    The paper models redox zones and arsenic in a sediment, with and without roots. It prints no
    results, so we check its statements, each as a number. Its main one holds: with roots, less
    arsenite escapes and more arsenic is buried.
  - >-
    Its printed inputs cannot give the profiles that it describes, since they bury iron faster than
    the top of the column can reduce it. So we show two sets. The printed set is as printed. The
    reference set changes two inputs, and we chose both to give the described zones: 1 % of the
    oxides react, and FeS forms a million times faster. That the zones then appear is no test.
assumptions:
  - >-
    Many inputs are not printed, among them the water above, the rate of burial and the hydrolysis of
    carbon. The dataset's page lists every input with its origin.
  - >-
    Each pathway takes over smoothly as the one before is spent, where the paper switches at once.
    Rates are per bulk volume. The rates of nitrification and methane oxidation are read in M/yr.
  - >-
    Sorption is a diffuse double layer with the constants of PHREEQC's databases, and Mn oxide is
    taken to sorb as Fe oxide does. Orpiment is amorphous, and FeS does not dissolve again.
  - >-
    The roots reach 8.5 cm, as in Table 3; the text also has 8 cm. The printed flow removes only a
    quarter of the evapotranspiration, and we keep it.
  - Nothing forms bubbles, so methane rises far above saturation.
  - The limits that turn a statement into a number, such as 1.5 for a sharp peak, are ours.
inputs:
  upward_flow: {label: Flow for the statement on rising water, value: -50, unit: cm/yr, assumed: "The printed flow, reversed, of clean water."}
notes:
  order:
    - The order of the zones
    - With the printed deposition, iron oxide outlasts sulfate. The reference inputs were chosen to give the order.
  peak:
    - The peak of Fe²⁺
    - >-
      With the printed inputs FeS forms too slowly to cut the peak off. We look at the free ion, as the
      total includes its complexes with sulfide.
  more:
    - More Mn, Fe and sulfide with roots
    - >-
      Some of the peaks are higher. But oxygen from the roots keeps all three low through much of the
      root zone, which outweighs the concentration by evapotranspiration.
  drawn:
    - The effect of evapotranspiration alone
    - >-
      It is small beside the mixing by animals, and not always inward, because the faster flow also
      carries reduced species away from the surface.
  arsenic:
    - The profiles of arsenic
    - >-
      Oxides carry arsenic down and release it as they dissolve, so it peaks instead of changing
      steadily. Under the reference inputs that drives arsenate out of the sediment.
  sorption:
    - Sorption and the dissolved flux
    - Animals mix the oxides, so sorbed arsenic moves even in a steady state, and changes the dissolved flux.
  upward:
    - Rising water
    - The outcome depends on what that water carries, which is not printed.
  coexists:
    - Fe(II) beside nitrate
    - Under the printed inputs, the roots leave so much oxide that almost no iron dissolves where nitrate lasts.
  holds:
    - The other statements
    - They rest on the inputs that the paper does not print.
  direction:
    - Depths and fluxes
    - The paper gives only the direction of each change. Ours are for the reference inputs.
  uptake:
    - Uptake of nitrogen
    - Its rate was set to give this value.
tables:
  - number: 2
    caption: The rates of reaction, as printed.
    cases: {"": Value}
    fields:
      - {label: "Oxygen reduction, fastest (M/yr)", quantity: oxygen_rate, unit: M/yr}
      - {label: "Nitrate reduction, fastest (M/yr)", quantity: nitrate_rate, unit: M/yr}
      - {label: "Manganese oxide reduction, fastest (M/yr)", quantity: manganese_oxide_rate, unit: M/yr}
      - {label: "Iron oxide reduction, fastest (M/yr)", quantity: iron_oxide_rate, unit: M/yr}
      - {label: "Sulfate reduction, fastest (M/yr)", quantity: sulfate_rate, unit: M/yr}
      - {label: "Oxygen reduction, half-saturation (µM)", quantity: oxygen_half_saturation, unit: uM}
      - {label: "Nitrate reduction, half-saturation (µM)", quantity: nitrate_half_saturation, unit: uM}
      - {label: "Manganese oxide reduction, half-saturation (µM)", quantity: manganese_oxide_half_saturation, unit: uM}
      - {label: "Iron oxide reduction, half-saturation (µM)", quantity: iron_oxide_half_saturation, unit: uM}
      - {label: "Sulfate reduction, half-saturation (µM)", quantity: sulfate_half_saturation, unit: uM}
      - {label: "Oxygen reduction, threshold (µM)", quantity: oxygen_threshold, unit: uM}
      - {label: "Nitrate reduction, threshold (µM)", quantity: nitrate_threshold, unit: uM}
      - {label: "Manganese oxide reduction, threshold (µM)", quantity: manganese_oxide_threshold, unit: uM}
      - {label: "Iron oxide reduction, threshold (µM)", quantity: iron_oxide_threshold, unit: uM}
      - {label: "Sulfate reduction, threshold (µM)", quantity: sulfate_threshold, unit: uM}
      - {label: "Organic C, half-saturation (µM)", quantity: carbon_half_saturation, unit: uM}
      - {label: "As(V) reduction (1/yr)", quantity: arsenate_reduction_rate, unit: 1/yr}
      - {label: "Nitrification, fastest (M/yr)", quantity: nitrification_rate, unit: M/yr}
      - {label: "Methane oxidation, fastest (M/yr)", quantity: methane_oxidation_rate, unit: M/yr}
      - {label: "Nitrification, half-saturation (µM)", quantity: ammonium_half_saturation, unit: uM}
      - {label: "Methane oxidation, half-saturation (µM)", quantity: methane_half_saturation, unit: uM}
      - {label: "Mn oxide with Fe(II) (1/M/yr)", quantity: manganese_oxide_iron_rate, unit: 1/M/yr}
      - {label: "Mn oxide with sulfide (1/M/yr)", quantity: manganese_oxide_sulfide_rate, unit: 1/M/yr}
      - {label: "Fe oxide with sulfide (1/M/yr)", quantity: iron_oxide_sulfide_rate, unit: 1/M/yr}
      - {label: "O₂ with sorbed Mn(II) (1/M/yr)", quantity: oxygen_sorbed_manganese_rate, unit: 1/M/yr}
      - {label: "O₂ with sorbed Fe(II) (1/M/yr)", quantity: oxygen_sorbed_iron_rate, unit: 1/M/yr}
      - {label: "O₂ with Fe(II) (1/M/yr)", quantity: oxygen_iron_rate, unit: 1/M/yr}
      - {label: "O₂ with Mn(II) (1/M/yr)", quantity: oxygen_manganese_rate, unit: 1/M/yr}
      - {label: "O₂ with sulfide (1/M/yr)", quantity: oxygen_sulfide_rate, unit: 1/M/yr}
      - {label: "Nitrate with Fe(II) (1/M/yr)", quantity: nitrate_iron_rate, unit: 1/M/yr}
      - {label: "Sulfate with methane (1/M/yr)", quantity: sulfate_methane_rate, unit: 1/M/yr}
      - {label: "Mn oxide with As(III) (1/M/yr)", quantity: manganese_oxide_arsenite_rate, unit: 1/M/yr}
      - {label: "Precipitation of FeS (1/M/yr)", quantity: iron_sulfide_rate, unit: 1/M/yr}
  - number: 3
    caption: The column, as printed. The deposition of carbon is corrected from 5.0×10³ mol/cm²/yr.
    cases: {"": Value}
    fields:
      - {label: "Depth of the column (cm)", quantity: depth, unit: cm}
      - {label: "Pore water velocity, downward (cm/yr)", quantity: infiltration, unit: cm/yr}
      - {label: "Bioturbation (cm²/yr)", quantity: bioturbation, unit: cm^2/yr}
      - {label: "Irrigation (cm²/yr)", quantity: irrigation, unit: cm^2/yr}
      - {label: "Depth of bioturbation (cm)", quantity: bioturbation_depth, unit: cm}
      - {label: "Depth of irrigation (cm)", quantity: irrigation_depth, unit: cm}
      - {label: "Porosity", quantity: porosity}
      - {label: "Dry bulk density (g/cm³)", quantity: bulk_density, unit: g/cm^3}
      - {label: "pH", quantity: ph}
      - {label: "Deposition of Fe oxide (mol/m²/yr)", quantity: iron_deposition, unit: mol/m^2/yr}
      - {label: "Deposition of Mn oxide (mol/m²/yr)", quantity: manganese_deposition, unit: mol/m^2/yr}
      - {label: "Deposition of organic C (mol/m²/yr)", quantity: carbon_deposition, unit: mol/m^2/yr}
      - {label: "Evapotranspiration (cm/yr)", quantity: evapotranspiration, unit: cm/yr}
      - {label: "Depth of the roots (cm)", quantity: root_depth, unit: cm}
      - {label: "O₂ from the roots (mol/m²/yr)", quantity: root_oxygen, unit: mol/m^2/yr}
  - caption: >-
      The paper's statements under both sets of inputs. A ratio is of the vegetated sediment over the
      bare.
    cases: {reference: Reference, printed: Printed}
    fields:
      - {label: "Acceptors are spent in order (bare) (least ratio of one depth to the one before)", quantity: depletion_order}
      - {label: "Roots give more oxygen (ratio in the root zone)", quantity: oxygen_mean_ratio}
      - {label: "… and it reaches deeper (ratio)", quantity: oxygen_depth_ratio}
      - {label: "Less oxygen enters (ratio)", quantity: oxygen_influx_ratio}
      - {label: "The other acceptors reach deeper (least ratio)", quantity: acceptor_depth_ratio}
      - {label: "Less Mn, Fe and sulfide escape (largest ratio)", quantity: reduced_efflux_ratio}
      - {label: "More oxides in the root zone (ratio)", quantity: oxides_ratio}
      - {label: "Less ammonium in the root zone (ratio)", quantity: ammonium_ratio}
      - {label: "Fe(II) coexists with nitrate (µM)", quantity: iron_with_nitrate}
      - {label: "A sharp Fe²⁺ peak, bare (peak over bottom)", quantity: iron_peak_height, case: "{}; bare"}
      - {label: "… its width (cm)", quantity: iron_peak_width, case: "{}; bare"}
      - {label: "A sharp Fe²⁺ peak, vegetated (peak over bottom)", quantity: iron_peak_height, case: "{}; vegetated"}
      - {label: "… its width (cm)", quantity: iron_peak_width, case: "{}; vegetated"}
      - {label: "Fe(II) is very sensitive to the rate of FeS (ratio of peaks at the two rates)", quantity: iron_sensitivity}
      - {label: "Roots give more Mn(II) (ratio of peaks)", quantity: manganese_peak_ratio}
      - {label: "… more Fe(II) (ratio of peaks)", quantity: iron_peak_ratio}
      - {label: "… more sulfide (ratio of peaks)", quantity: sulfide_peak_ratio}
      - {label: "… throughout the root zone (least % of it)", quantity: reduced_throughout}
      - {label: "Evapotranspiration alone draws in more oxygen (%)", quantity: evapotranspiration_influx_change, case: "{}; oxygen"}
      - {label: "… nitrate (%)", quantity: evapotranspiration_influx_change, case: "{}; nitrate"}
      - {label: "… sulfate (%)", quantity: evapotranspiration_influx_change, case: "{}; sulfate"}
      - {label: "Less dissolved arsenite escapes (ratio)", quantity: arsenite_efflux_ratio}
      - {label: "More arsenic is buried (ratio)", quantity: arsenic_burial_ratio}
      - {label: "Arsenate enters, and less so with roots (nmol/cm²/yr)", quantity: arsenate_influx_drop}
      - {label: "As(V) falls and As(III) rises with depth (largest reversal, % of the peak)", quantity: arsenic_reversal}
      - {label: "Sorption leaves the dissolved flux unchanged (%)", quantity: sorption_flux_change}
      - {label: "Upward flow reorders the zones (least ratio of depths)", quantity: upward_flow_order}
  - caption: Our values under the reference inputs. The paper gives none.
    cases: {bare: Bare, vegetated: Vegetated}
    fields:
      - {label: Oxygen is spent below (cm), quantity: oxygen_depth}
      - {label: Oxygen in (nmol/cm²/yr), quantity: oxygen_influx}
      - {label: Dissolved arsenite out (nmol/cm²/yr), quantity: arsenite_efflux}
      - {label: Arsenic buried (nmol/cm²/yr), quantity: arsenic_burial}
