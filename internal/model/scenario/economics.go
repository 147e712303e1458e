package scenario

// Costs is the [costs] section. The table in finance/items.go charges each cost.
// A new key takes omitempty, or reports would show it as a change from every earlier run.
type Costs struct {
	PurchasePerT           float64 `toml:"purchase_per_t" json:"purchase_per_t"`
	CollectionPerT         float64 `toml:"collection_per_t" json:"collection_per_t"`
	CollectionPerTKM       float64 `toml:"collection_per_t_km" json:"collection_per_t_km"`
	HaulPerTKM             float64 `toml:"haul_per_t_km" json:"haul_per_t_km"`
	StoragePerT            float64 `toml:"storage_per_t" json:"storage_per_t"`
	ProcessingPerT         float64 `toml:"processing_per_t" json:"processing_per_t"`
	WastePerT              float64 `toml:"waste_per_t" json:"waste_per_t"`
	EnvironmentPerT        float64 `toml:"environment_per_t" json:"environment_per_t"`
	EnvironmentPerSite     float64 `toml:"environment_per_site" json:"environment_per_site"`
	PowerLinePerKM         float64 `toml:"power_line_per_km" json:"power_line_per_km"`
	HeatPipePerKM          float64 `toml:"heat_pipe_per_km" json:"heat_pipe_per_km"`
	AccessRoadPerKM        float64 `toml:"access_road_per_km" json:"access_road_per_km"`
	NetworkMaintenanceRate float64 `toml:"network_maintenance_rate" json:"network_maintenance_rate"`
	HeatLoss               float64 `toml:"heat_loss" json:"heat_loss,omitempty"`
	HeatDistributionPerMWh float64 `toml:"heat_distribution_per_mwh" json:"heat_distribution_per_mwh,omitempty"`
	// MaxHeatPipeKM is nil where only the pipe's cost limits its length.
	MaxHeatPipeKM *float64 `toml:"max_heat_pipe_km" json:"max_heat_pipe_km,omitempty"`
}

// PlantType is one [[plant_types]] entry.
type PlantType struct {
	Name               string  `toml:"name" json:"name"`
	PowerMW            float64 `toml:"power_mw" json:"power_mw"`
	HoursPerYear       float64 `toml:"hours_per_year" json:"hours_per_year"`
	ElectricEfficiency float64 `toml:"electric_efficiency" json:"electric_efficiency"`
	HeatMWhPerYear     float64 `toml:"heat_mwh_per_year" json:"heat_mwh_per_year"`
	Investment         float64 `toml:"investment" json:"investment"`
	StorageInvestment  float64 `toml:"storage_investment" json:"storage_investment"`
	MaintenancePerYear float64 `toml:"maintenance_per_year" json:"maintenance_per_year"`
	MaintenancePerMWh  float64 `toml:"maintenance_per_mwh" json:"maintenance_per_mwh,omitempty"`
	Min                int     `toml:"min" json:"min"`
	// Max is nil where any number may be built.
	Max *int `toml:"max" json:"max,omitempty"`
}
