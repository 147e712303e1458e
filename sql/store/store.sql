-- name: list
select layer_id, key, fingerprint, summary from fuelshed.layers where scenario = @scenario;

-- name: add
insert into fuelshed.layers (scenario, key, fingerprint) values (@scenario, @key, @fingerprint) returning layer_id;

-- name: describe
update fuelshed.layers set summary = @summary where layer_id = @layer;

-- name: drop
delete from fuelshed.layer_cells where layer_id = @layer;

delete from fuelshed.layer_features where layer_id = @layer;

delete from fuelshed.layer_wood where layer_id = @layer;

delete from fuelshed.layers where layer_id = @layer;
