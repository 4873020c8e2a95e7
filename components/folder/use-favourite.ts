import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Star, StarOff } from 'lucide-react';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { Command } from '@/components/context/page-commands';
import { favouritesQuery } from '@/components/context/queries';
import { toastError } from '@/components/ui/error-view';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';

export function useFavourite(): Command {
  const { bucket, view } = useOpenBucket();
  const queryClient = useQueryClient();
  const query = { ...bucket, prefix: view.prefix };
  const kept = useQuery(favouritesQuery).data?.some(
    (place) => folderPath(place, place) === folderPath(query, query),
  );
  const toggle = useMutation({
    mutationFn: () => api(kept ? 'DELETE /me/favourites' : 'PUT /me/favourites', { query }),
    onError: toastError,
    onSettled: () => queryClient.invalidateQueries(favouritesQuery),
  });
  return {
    label: kept ? 'Remove from favourites' : 'Add to favourites',
    icon: kept ? StarOff : Star,
    run: () => toggle.mutate(),
  };
}
