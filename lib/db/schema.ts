import type { Generated } from 'kysely';

/** SQLite has no booleans, so a switch is 0 or 1 on both databases. */
type Switch = 0 | 1;

/** better-auth's times come back as text from SQLite, and as dates from PostgreSQL. */
type AuthTime = string | Date;

/** Starts at zero. */
type Counter = Generated<number>;

/** The columns that Strata's own queries use. Times are ISO 8601 text unless they are numbers of milliseconds. */
export interface Schema {
  migrations: { number: number; name: string; applied_at: string };
  installation: { name: string; value: string };
  user: {
    id: string;
    name: string;
    email: string;
    admin: Generated<Switch>;
    disabled: Generated<Switch>;
    twoFactorEnabled: boolean | Switch | null;
  };
  account: { userId: string; providerId: string };
  session: {
    id: string;
    userId: string;
    ipAddress: string | null;
    userAgent: string | null;
    createdAt: AuthTime;
    expiresAt: AuthTime;
  };
  verification: { expiresAt: AuthTime };
  twoFactor: { userId: string };
  password_links: { user_id: string; hash: string; expires_at: string };
  user_groups: { id: string; name: string; claim_value: string | null };
  memberships: { user_id: string; group_id: string; source: 'admin' | 'sso' };
  grants: {
    id: string;
    user_id: string | null;
    group_id: string | null;
    role: string;
    connection: string;
    bucket: string | null;
    prefix: string | null;
  };
  tokens: {
    id: string;
    owner_id: string;
    name: string;
    hash: string;
    grants: string;
    created_at: string;
    expires_at: string;
    last_used_at: string | null;
  };
  rate_limits: {
    name: string;
    used: number;
    resets_at: number;
    account: string | null;
    allowed: number | null;
  };
  connections: { id: string; settings: string; secrets: string; read_only: Switch };
  bucket_probes: { connection: string; bucket: string; endpoint: string; result: string };
  audit: {
    seq: number;
    time: string;
    request_id: string;
    actor: string;
    address: string | null;
    action: string;
    connection: string | null;
    bucket: string | null;
    object_key: string | null;
    version_id: string | null;
    outcome: string;
    detail: string | null;
    hash: string;
    job_id: string | null;
  };
  audit_head: { id: number; seq: number; hash: string; signature: string };
  leases: { name: string; holder: string; expires_at: number };
  uploads: {
    id: string;
    owner_id: string;
    connection: string;
    bucket: string;
    object_key: string;
    plan: string;
    result: string | null;
    created_at: string;
  };
  jobs: {
    id: string;
    owner_id: string;
    owner: string;
    request: string;
    review: string;
    undo_of: string | null;
    state: string;
    error: string | null;
    planned: Counter;
    done: Counter;
    skipped: Counter;
    failed: Counter;
    bytes: Counter;
    bytes_settled: Counter;
    holder: string | null;
    expires_at: Counter;
    created_at: string;
    started_at: string | null;
    finished_at: string | null;
    plan_attempts: Counter;
  };
  job_items: {
    job_id: string;
    number: number;
    object_key: string;
    version_id: string | null;
    action: string;
    size: number;
    state: 'planned' | 'left-out' | 'done' | 'skipped' | 'failed';
    reason: string | null;
    steps: string;
    effects: string | null;
    last_modified: string | null;
    ends_deleted_file: Switch;
    uncertain: Switch;
    undoes: number | null;
  };
  job_batches: {
    job_id: string;
    first_item: number;
    last_item: number;
    state: 'waiting' | 'claimed' | 'done';
    attempts: Counter;
    holder: string | null;
    expires_at: Counter;
    ended_through: Counter;
  };
  job_spool: { job_id: string; spool: string; number: number; entries: string };
  expected_writes: {
    id: string;
    connection: string;
    bucket: string;
    object_key: string;
    since: string;
    until: string;
  };
  storage_clocks: { endpoint: string; offset_ms: number };
  known_contents: { connection: string; bucket: string; etag: string; same_as: string; recorded_at: string };
  restored_versions: {
    connection: string;
    bucket: string;
    object_key: string;
    version_id: string;
    origin: string;
  };
  archives: {
    id: string;
    owner_id: string;
    connection: string;
    bucket: string;
    prefix: string;
    name: string;
    created_at: string;
  };
  archive_entries: { archive_id: string; number: number; entry: string };
  edit_locks: {
    id: string;
    connection: string;
    bucket: string;
    object_key: string;
    holder_id: string;
    holder: string;
    since: string;
    expires_at: number;
  };
  favourites: { user_id: string; connection: string; bucket: string; prefix: string };
  setting_changes: { connection: string; bucket: string; name: string; id: string; entry: string };
  shares: {
    id: string;
    token_hash: string;
    token: string;
    owner_id: string;
    user_id: string;
    owner: string;
    kind: 'file' | 'folder' | 'request';
    connection: string;
    bucket: string;
    path: string;
    version_id: string | null;
    etag: string | null;
    as_of: string | null;
    selection: string | null;
    returned_downloads: Counter;
    expires_at: string;
    not_before: string | null;
    password_hash: string | null;
    max_downloads: number | null;
    note: string | null;
    upload: string | null;
    downloads: Counter;
    files: Counter;
    bytes: Counter;
    created_at: string;
    revoked_at: string | null;
  };
  share_tickets: {
    id: string;
    share_id: string;
    object_key: string;
    version_id: string | null;
    etag: string;
    address: string;
    for_viewing: Switch;
    copies: number;
    size: number | null;
    bytes_sent: Counter;
    password_hash: string | null;
    expires_at: number;
  };
  share_ticket_uses: { ticket_id: string; address: string; outcome: string };
  share_versions: { share_id: string; key_hex: string; version_id: string };
  share_checks: {
    share_id: string;
    storage_time: string | null;
    missing_files: number;
    next_check_at: number;
  };
  share_uploads: {
    upload_id: string;
    share_id: string;
    size: number;
    sender: string | null;
    touched_at: number;
  };
  share_download_attempts: {
    share_id: string;
    id: string;
    state: 'running' | 'ended' | 'failed' | 'damaged';
    reason: string | null;
    updated_at: number;
  };
  sorted_lists: { id: string; owner_id: string; fingerprint: string; created_at: number };
  sorted_entries: { list_id: string; number: number; sort_value: number; entry: string };
  index_scans: { id: string; retired_at: number | null };
  bucket_indexes: {
    connection: string;
    bucket: string;
    endpoint: string;
    scan_id: string;
    scanned_at: string;
    audit_seq: number;
    facts: string;
    awaited: string;
    created_at: Counter;
  };
  bucket_traits: { connection: string; bucket: string; endpoint: string; traits: string; read_at: number };
  index_chunks: { scan_id: string; last_hex: string; names: string; records: string };
  index_folders: { scan_id: string; prefix: string; tally: string };
  index_uploads: { scan_id: string; object_key: string; bytes: number; started_at: string };
  usage_history: {
    connection: string;
    bucket: string;
    time: string;
    current_bytes: number;
    noncurrent_bytes: number;
  };
  scan_schedules: {
    connection: string;
    /** Empty for the schedule of a whole connection. */
    bucket: string;
    every_hours: number;
    owner_id: string;
    next_at: number;
  };
  watches: {
    id: string;
    connection: string;
    bucket: string;
    prefix: string;
    owner: string;
    created_at: string;
  };
  alerts: {
    id: string;
    connection: string;
    bucket: string;
    prefix: string;
    burst: string;
    raised_at: string;
    dismissed_at: string | null;
    deliver_at: number | null;
    attempts: Counter;
    failure: string | null;
  };
  lost_uploads: {
    id: string;
    connection: string;
    bucket: string;
    object_key: string;
    asked_at: string;
    due_at: number;
  };
  upload_parts: { upload_id: string; number: number; md5: string; replaced_etag: string | null };
}
