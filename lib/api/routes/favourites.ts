import { addFavourite, listFavourites, removeFavourite } from '@/lib/browsing/favourites';
import { favouriteSchema } from '@/lib/model/schemas/browsing';
import { pageOf } from '@/lib/model/schemas/common';
import { route } from '../frame/route';

const favourites = { path: '/me/favourites', needs: 'session', records: 'refusals' } as const;

export const favouriteRoutes = [
  route(
    {
      ...favourites,
      method: 'get',
      summary: 'Your favourite folders',
      action: 'me.list-favourites',
      reply: pageOf(favouriteSchema),
    },
    async ({ services, caller }) => ({ entries: await listFavourites(services.db, caller.id), cursor: null }),
  ),
  route(
    {
      ...favourites,
      method: 'put',
      summary: 'Add a favourite',
      on: 'query.prefix',
      action: 'me.add-favourite',
      query: favouriteSchema,
    },
    ({ services, caller, query }) => addFavourite(services.db, caller.id, query),
  ),
  route(
    {
      ...favourites,
      method: 'delete',
      summary: 'Remove a favourite',
      on: 'query.prefix',
      action: 'me.remove-favourite',
      query: favouriteSchema,
    },
    ({ services, caller, query }) => removeFavourite(services.db, caller.id, query),
  ),
];
