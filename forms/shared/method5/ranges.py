"""What the readings of a sampling train usually are, in US units. A value outside is questioned, never refused."""

BAROMETER = (16, 32)  # inHg, up to a stack 5,000 m above the sea
STATIC_PRESSURE = (-40, 40)  # inH2O
VELOCITY_HEAD = (None, 10)  # inH2O
ORIFICE_PRESSURE = (0.05, 8)  # inH2O
ORIFICE_COEFFICIENT = (0.5, 6)  # inH2O
STACK_TEMPERATURE = (20, 2200)  # °F
METER_TEMPERATURE = (20, 140)  # °F
FILTER_TEMPERATURE = (60, 450)  # °F
STACK_SIZE = (11.8, 500)  # in
NOZZLE = (0.08, 1)  # in
PITOT_COEFFICIENT = (0.7, 1.01)
METER_FACTOR = (0.85, 1.15)
LEAK = (None, 0.1)  # cfm
SAMPLING_TIME = (20, 1500)  # min
GAS_SAMPLED = (10, 1000)  # ft³
OXYGEN = (1.5, None)  # %
CARBON_DIOXIDE = (None, 40)  # %
