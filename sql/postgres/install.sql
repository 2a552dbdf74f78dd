-- Installs or refreshes TemporalSql in the current database:  psql -f install.sql
-- Safe to run again. Needs CREATE on the database and nothing more.
\set ON_ERROR_STOP on
begin;
set local client_min_messages = warning;
set local search_path = pg_catalog, pg_temp;

-- Several application instances may start at once.
do $$ begin perform pg_advisory_xact_lock(7310584035746215276); end $$;

-- The extension's own scripts include this one, and say so.
do $$ begin
    if exists (select from pg_extension where extname = 'temporalsql')
        and current_setting('temporalsql.extension_script', true) is distinct from 'on'
    then
        raise object_not_in_prerequisite_state using
            message = 'TemporalSql is installed here as an extension', hint = 'Use ALTER EXTENSION temporalsql UPDATE.';
    end if;
end $$;

\ir catalog/create.sql
\ir upgrade/lock_tables.sql
\ir upgrade/from_1.sql
\ir upgrade/from_2.sql
\ir catalog/types.sql

-- For upgrade/obsolete.sql.
do $$ begin
    perform set_config('temporalsql.routines_before', array(
        select p.ctid from pg_proc p
        where p.pronamespace in ('temporalsql'::regnamespace, 'temporalsql_writes'::regnamespace))::text, true);
end $$;

\ir internal/fail.sql
\ir internal/render.sql
\ir internal/short_hash.sql
\ir internal/base_type.sql
\ir internal/table_name.sql
\ir internal/object_name.sql
\ir internal/column_type.sql
\ir internal/declaration.sql
\ir internal/key_columns.sql
\ir internal/width.sql
\ir internal/check_columns.sql
\ir internal/require_owner.sql
\ir internal/default_name.sql
\ir internal/require_free_name.sql
\ir internal/partitions.sql
\ir internal/has_shards.sql
\ir internal/widened.sql
\ir internal/publications.sql
\ir internal/withhold.sql
\ir internal/create_function.sql
\ir internal/create_table.sql

\ir writes/ordinal.sql
\ir writes/fixed.sql
\ir writes/next.sql
\ir writes/range_bounds.sql
\ir writes/backbone_unit.sql
\ir writes/fork_node.sql
\ir writes/slot.sql
\ir writes/slot_node.sql
\ir writes/address.sql
\ir writes/get_array_size.sql
\ir writes/column_position.sql
\ir writes/may_write.sql
\ir writes/vouched_table.sql
\ir writes/aliases.sql

\ir bounds/kind.sql
\ir writes/bound_casts.sql
\ir bounds/hosts.sql
\ir bounds/from_ordinal.sql
\ir bounds/literal.sql
\ir bounds/reach.sql
\ir bounds/lasts.sql
\ir bounds/key.sql
\ir bounds/bounds_of.sql
\ir bounds/argument_type.sql
\ir bounds/min_start.sql
\ir bounds/sample_source.sql
\ir bounds/choose_unit.sql
\ir internal/terms.sql

\ir start_only/definition.sql

\ir source/source_function.sql
\ir source/source_columns.sql
\ir source/renames.sql
\ir source/follow.sql
\ir source/find_replacement.sql
\ir source/create_source.sql
\ir source/create_field.sql
\ir upgrade/is_outdated.sql
\ir upgrade/has_format_2_trees.sql

\ir internal/find_index.sql
\ir build/lock_exclusively.sql
\ir internal/owned.sql
\ir internal/drop_owned.sql
\ir internal/copies.sql
\ir internal/remove_index.sql

\ir layouts/costs.sql
\ir layouts/sample_size.sql
\ir layouts/sample.sql
\ir layouts/class_limits.sql
\ir layouts/address_classes.sql
\ir layouts/class_steps.sql
\ir layouts/rows_at_an_instant.sql
\ir layouts/instant_cost.sql
\ir layouts/choose_layout.sql
\ir layouts/overlap.sql
\ir layouts/plain_predicate.sql
\ir layouts/value_key.sql
\ir layouts/is_partition_key.sql
\ir layouts/reversed.sql
\ir layouts/tide_keys.sql
\ir layouts/tide_classes.sql
\ir upgrade/format_2_tide.sql
\ir layouts/tide_trees.sql
\ir layouts/shard_trees.sql
\ir layouts/backbone_probes.sql
\ir layouts/backbone_box.sql
\ir layouts/address_backbone.sql
\ir layouts/ritree_keys.sql
\ir layouts/ritree_trees.sql
\ir layouts/reversed_rows.sql
\ir layouts/trees.sql
\ir layouts/probe_sql.sql
\ir layouts/with_bound_casts.sql
\ir layouts/all_trees.sql

\ir triggers/lapse.sql
\ir triggers/able.sql
\ir triggers/wanted.sql
\ir triggers/create.sql

\ir side_tables/objects.sql
\ir side_tables/obstacle.sql
\ir side_tables/choose.sql
\ir side_tables/buckets_sql.sql
\ir side_tables/follow_sql.sql
\ir side_tables/images_sql.sql
\ir side_tables/settings.sql
\ir side_tables/create_image.sql
\ir side_tables/create_trigger.sql
\ir side_tables/seal.sql
\ir side_tables/create_ready.sql
\ir side_tables/create.sql
\ir side_tables/fill.sql
\ir side_tables/differences.sql

\ir ranking/ranking.sql
\ir ranking/type_arguments.sql
\ir ranking/wants_slots.sql
\ir ranking/choose_slots.sql
\ir ranking/slot_keys.sql
\ir ranking/type_digest.sql
\ir ranking/typed_tree.sql
\ir ranking/keyed_overlap.sql
\ir ranking/top_size.sql
\ir ranking/table_of.sql
\ir ranking/head_sql.sql
\ir ranking/slots_sql.sql
\ir ranking/ranked_sql.sql
\ir ranking/head_span.sql
\ir ranking/sorted_top_sql.sql
\ir ranking/top_sql.sql
\ir ranking/sift.sql
\ir ranking/rank_stretches.sql

\ir upkeep/turn.sql
\ir upkeep/create_fold.sql
\ir upkeep/prune.sql

\ir queries/create_rows.sql
\ir queries/create_fetch.sql
\ir queries/create_unavailable.sql
\ir queries/relations.sql
\ir queries/is_relation.sql
\ir queries/relation_terms.sql
\ir queries/straddling_sql.sql
\ir queries/related_sql.sql
\ir queries/create_count.sql
\ir queries/has_plain_tree.sql
\ir queries/narrow_window.sql
\ir queries/is_for_lookups.sql
\ir queries/create_ranked.sql
\ir queries/create_top.sql
\ir queries/period_terms.sql
\ir queries/create_periods.sql
\ir queries/create_top_periods.sql
\ir queries/create_valued.sql
\ir queries/create_keyed.sql
\ir queries/create_queries.sql

\ir start_only/plan.sql
\ir start_only/is_nullable.sql
\ir start_only/terms.sql
\ir start_only/keys_sql.sql
\ir start_only/query_sql.sql
\ir start_only/create_queries.sql

\ir build/plan.sql
\ir build/part_prefix.sql
\ir build/planned_trees.sql
\ir build/drop_unfinished.sql
\ir build/record.sql
\ir build/switch.sql
\ir build/step.sql
\ir build/build.sql

\ir tracking/create_log.sql
\ir tracking/tracking_intact.sql
\ir tracking/obstacle.sql
\ir tracking/cache_obstacle.sql
\ir tracking/checkpoint.sql
\ir tracking/create_logger.sql
\ir tracking/session.sql
\ir tracking/standby_snapshot.sql
\ir tracking/create_poll.sql
\ir tracking/create_glance.sql
\ir tracking/remove_tracking.sql
\ir tracking/start.sql

\ir health/lasting_obstacle.sql
\ir health/missing_trees.sql
\ir health/table_state.sql
\ir health/drifted.sql
\ir health/rights_problem.sql
\ir health/obstacles.sql
\ir health/wrong_windows.sql
\ir health/inspect.sql
\ir health/inspect_as_owner.sql
\ir upgrade/replace_slot_tables.sql
\ir health/repair.sql

\ir rewriting/ancestors.sql
\ir rewriting/tide_condition.sql
\ir rewriting/ritree_condition.sql
\ir rewriting/condition_template.sql
\ir rewriting/create_overlaps.sql
\ir rewriting/create_statistics.sql
\ir rewriting/edge.sql
\ir rewriting/within_calendar.sql
\ir rewriting/wall_clock.sql
\ir rewriting/instant.sql
\ir rewriting/without_margin.sql
\ir rewriting/whole_number.sql
\ir rewriting/time_of_day.sql
\ir rewriting/period_end.sql
\ir rewriting/plan_settings.sql
\ir rewriting/narrowing_sql.sql
\ir rewriting/probe_templates.sql
\ir rewriting/ordered_access.sql
\ir rewriting/require_view.sql
\ir rewriting/require_stable.sql
\ir rewriting/rewrite_obstacle.sql
\ir rewriting/kept_probe.sql

\ir api/create_index.sql
\ir api/build_step.sql
\ir api/rebuild.sql
\ir api/drop_index.sql
\ir api/move_index.sql
\ir api/repair.sql
\ir api/verify.sql
\ir api/status.sql
\ir api/settle.sql
\ir api/shard_sql.sql
\ir api/track_changes.sql
\ir api/untrack_changes.sql
\ir api/prune_changes.sql

\ir catalog/protect.sql
\ir upgrade/obsolete.sql
\ir catalog/grants.sql
\ir upgrade/finish.sql
commit;
